/** Edges from one Kafka topic and events to another, each exactly once. */
@NullMarked
package org.chronomatch.server.kafka;

import org.jspecify.annotations.NullMarked;
