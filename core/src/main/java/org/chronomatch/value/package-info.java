/**
 * The one model of values: what a cell is ({@link org.chronomatch.value.ColumnStyle}), and how values compare
 * ({@link org.chronomatch.value.Values}). Nothing here knows a rule. Shared among Chronomatch's modules; no public API.
 */
@NullMarked
package org.chronomatch.value;

import org.jspecify.annotations.NullMarked;
