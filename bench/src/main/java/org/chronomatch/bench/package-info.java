/** The benchmarks. Each suite runs all its sides in one go, checks that they agree, and prints Markdown tables. */
@NullMarked
package org.chronomatch.bench;

import org.jspecify.annotations.NullMarked;
