/** Runs a problem file for many values, and keeps the table of results. */
@NullMarked
package org.gridless.runtime.internal.sweep;

import org.jspecify.annotations.NullMarked;
