/** The engine with chosen parts switched off, for the paper's experiments. Shared with the benchmarks; no public API. */
@NullMarked
package org.chronomatch.ablation;

import org.jspecify.annotations.NullMarked;
