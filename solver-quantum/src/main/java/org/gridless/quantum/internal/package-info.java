/** The kind quantum-llg, its states, operators and methods. */
@NullMarked
package org.gridless.quantum.internal;

import org.jspecify.annotations.NullMarked;
