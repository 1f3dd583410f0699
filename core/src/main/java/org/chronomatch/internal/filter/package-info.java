/** The paper's filter (its section IV): which data edges can still play which query edge, kept up to date. */
@NullMarked
package org.chronomatch.internal.filter;

import org.jspecify.annotations.NullMarked;
