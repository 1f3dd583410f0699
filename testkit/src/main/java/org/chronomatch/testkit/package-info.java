/** Fixtures for the tests of several modules. They use none of the product. */
@NullMarked
package org.chronomatch.testkit;

import org.jspecify.annotations.NullMarked;
