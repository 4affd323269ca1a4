/** Linear ordinary differential equations and Sturm-Liouville problems, at any frequency. */
@NullMarked
package org.gridless.api.ode;

import org.jspecify.annotations.NullMarked;
