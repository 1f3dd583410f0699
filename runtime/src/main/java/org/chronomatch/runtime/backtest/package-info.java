/** Tries rules with several values of their parameters on one stream, and scores their alerts against labelled edges. */
@NullMarked
package org.chronomatch.runtime.backtest;

import org.jspecify.annotations.NullMarked;
