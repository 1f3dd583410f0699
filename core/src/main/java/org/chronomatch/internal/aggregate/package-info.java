/**
 * The aggregates of groups over a sliding window. No match is stored. For each edge, vertex or value that an aggregate has
 * taken in, a group keeps only until when some match of its has it, and retracts it then.
 */
@NullMarked
package org.chronomatch.internal.aggregate;

import org.jspecify.annotations.NullMarked;
