/** Seeded problems with known answers, to count the runs that are silently wrong. */
@NullMarked
package org.gridless.benchmarks.trust;

import org.jspecify.annotations.NullMarked;
