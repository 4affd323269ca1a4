/** Discovery, binding and problem files. Not API: anything here may change. */
@NullMarked
package org.gridless.runtime.internal;

import org.jspecify.annotations.NullMarked;
