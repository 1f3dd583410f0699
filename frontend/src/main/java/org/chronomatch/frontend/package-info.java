/** What several front ends need that knows both the rules and the readers or writers. No public API. */
@NullMarked
package org.chronomatch.frontend;

import org.jspecify.annotations.NullMarked;
