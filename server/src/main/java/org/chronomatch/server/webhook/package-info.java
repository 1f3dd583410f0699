/** Posts the service's events to a URL. */
@NullMarked
package org.chronomatch.server.webhook;

import org.jspecify.annotations.NullMarked;
