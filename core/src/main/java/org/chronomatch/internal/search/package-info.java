/**
 * Finds matches one by one, by the paper's backtracking (its section V), and holds the state that any search needs. Each
 * thread has one {@link org.chronomatch.internal.search.Workspace}; a step of a search allocates nothing.
 */
@NullMarked
package org.chronomatch.internal.search;

import org.jspecify.annotations.NullMarked;
