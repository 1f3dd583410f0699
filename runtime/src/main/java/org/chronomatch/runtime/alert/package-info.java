/**
 * What has been said of a rule's groups and matches, which no replay of its window would give back: quiet periods, and since
 * when a group is open.
 */
@NullMarked
package org.chronomatch.runtime.alert;

import org.jspecify.annotations.NullMarked;
