/** What a stream is made of: timestamped edges between vertices, with labels and properties. */
@NullMarked
package org.chronomatch.graph;

import org.jspecify.annotations.NullMarked;
