/** The values of subqueries for a match: kept up to date where they aggregate the edges at a vertex, and else searched for. */
@NullMarked
package org.chronomatch.internal.subquery;

import org.jspecify.annotations.NullMarked;
