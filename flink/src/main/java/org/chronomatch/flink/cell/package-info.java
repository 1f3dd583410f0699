/** The operators: one sends each edge to its cells, and one runs the engine in each cell. Internal. */
@NullMarked
package org.chronomatch.flink.cell;

import org.jspecify.annotations.NullMarked;
