/** What the classes of the API share with the stock solvers. It may change in any release. */
@NullMarked
package org.gridless.api.internal;

import org.jspecify.annotations.NullMarked;
