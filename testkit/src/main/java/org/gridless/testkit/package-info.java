/** Contract tests for the authors of plugins: extend the one for a type of part, supply the part, and run it with JUnit 5. */
@NullMarked
package org.gridless.testkit;

import org.jspecify.annotations.NullMarked;
