/** The routes. {@code openapi.json} describes them, and a test holds the two together. */
@NullMarked
package org.chronomatch.server.http;

import org.jspecify.annotations.NullMarked;
