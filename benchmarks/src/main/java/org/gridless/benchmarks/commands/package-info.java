/** The command line, from a cold start. */
@NullMarked
package org.gridless.benchmarks.commands;

import org.jspecify.annotations.NullMarked;
