/** Chronomatch's pattern language. Start at {@link org.chronomatch.language.Patterns}. */
module org.chronomatch.language {
    requires transitive org.chronomatch;
    requires org.antlr.antlr4.runtime;
    requires re2j;

    exports org.chronomatch.language;
}
