/** What requests share, whichever way they come: their parameters, filters and refusals. */
@NullMarked
package org.chronomatch.server.request;

import org.jspecify.annotations.NullMarked;
