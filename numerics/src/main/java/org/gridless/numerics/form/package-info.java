/** Weak forms: their formulas, their derivatives, and their values on batches of points. */
@NullMarked
package org.gridless.numerics.form;

import org.jspecify.annotations.NullMarked;
