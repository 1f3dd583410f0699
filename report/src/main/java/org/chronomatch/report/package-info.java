/** What people look at: the report, and the pages of the service's console. Both are made of the same plain scripts. */
@NullMarked
package org.chronomatch.report;

import org.jspecify.annotations.NullMarked;
