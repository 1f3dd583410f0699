/** The service apart from its transports. One thread owns all state, and each change is one transaction. */
@NullMarked
package org.chronomatch.server.service;

import org.jspecify.annotations.NullMarked;
