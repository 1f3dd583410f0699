package org.chronomatch.internal.function;

/** What an expression is known to give before any data is seen. */
public enum Type {
    TRUTH,
    NUMBER,
    /** Text that is fixed as such: an id, or a string in the rule. */
    TEXT,
    /** Whatever the data holds. */
    ANY
}
