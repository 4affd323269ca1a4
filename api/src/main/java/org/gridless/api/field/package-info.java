/** Functions of space and time: formulas, lambdas and solutions, evaluated a batch of points at a time. */
@NullMarked
package org.gridless.api.field;

import org.jspecify.annotations.NullMarked;
