/**
 * Bytes in, events out. Data flows through the packages below in this order: {@code bytes}, {@code row}, {@code edge},
 * {@code order}, {@code write}; {@code value} parses single cells, and {@code run} joins it all to the matchers. This
 * module serves Chronomatch's own commands and is no public API.
 */
@NullMarked
package org.chronomatch.io;

import org.jspecify.annotations.NullMarked;
