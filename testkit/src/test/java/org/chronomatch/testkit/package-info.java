/** Fixtures for the tests of several modules. They use none of the product. */
package org.chronomatch.testkit;
