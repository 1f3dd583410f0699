/** Alerts as cases: how events open and end them, and how people find and change them. */
@NullMarked
package org.chronomatch.server.cases;

import org.jspecify.annotations.NullMarked;
