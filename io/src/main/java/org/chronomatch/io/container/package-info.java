/** What holds tables, and is not one: folders, archives and workbooks. Each library is loaded by the first input that needs it. */
@NullMarked
package org.chronomatch.io.container;

import org.jspecify.annotations.NullMarked;
