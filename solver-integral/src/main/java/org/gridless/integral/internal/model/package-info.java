/** An equation, parsed and brought to the one real form that every method solves. */
@NullMarked
package org.gridless.integral.internal.model;

import org.jspecify.annotations.NullMarked;
