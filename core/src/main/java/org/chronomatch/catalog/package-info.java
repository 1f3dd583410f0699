/** What an input has to offer, as its reader reports it. Shared among Chronomatch's modules; no public API. */
@NullMarked
package org.chronomatch.catalog;

import org.jspecify.annotations.NullMarked;
