/**
 * Counts matches without listing them. {@link org.chronomatch.internal.count.MatchCounter} chooses only the inner vertices;
 * the choices of leaves and among parallel edges are then counted by sweeps. The
 * {@link org.chronomatch.internal.count.FactorizedEnumerator} binds vertices in the same way, and then goes through those choices.
 */
@NullMarked
package org.chronomatch.internal.count;

import org.jspecify.annotations.NullMarked;
