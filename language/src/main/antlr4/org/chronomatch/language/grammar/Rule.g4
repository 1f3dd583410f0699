// The pattern language: the graph syntax of Cypher and GQL, plus time.
grammar Rule;

options { caseInsensitive = true; }

pattern
    : MATCH chain ((',' | MATCH) chain)*
      (WHERE expression)?
      (within grouping? | grouping within?)?
      ';'? EOF
    ;

chain : vertex (edge vertex)* ;

vertex : '(' filler ')' ;

// Arrows are made of single characters, so that a.x<-1 still compares.
edge : left='<'? '-' ('[' filler ']')? '-' right='>'? repetition? ;

filler : variable? labels* properties? ;

labels : ':' label ('|' ':'? label)* ;

label : word | NUMBER | STRING ;

properties : '{' (property (',' property)*)? '}' ;

property : path ':' sum ;

repetition : '{' min=NUMBER (',' max=NUMBER)? '}' ;

within : WITHIN minus='-'? quantity ;

grouping : GROUP BY variable (',' variable)* having? ;

having : HAVING COUNT '(' ('*' | DISTINCT variable) ')' bound=('>=' | '>') NUMBER ;

expression : conjunction (OR conjunction)* ;

conjunction : negation (AND negation)* ;

negation : NOT* test ;

test : sum (comparison+ | ordering+ | membership | nullness | textTest)? ;

comparison : operator=('=' | '<>' | '!=' | '<' | '<=' | '>' | '>=') sum ;

ordering : operator=(BEFORE | AFTER) variable ;

membership : NOT? IN ('[' (sum (',' sum)*)? ']' | sum) ;

nullness : IS NOT? NULL ;

textTest : (operator=(STARTS | ENDS) WITH | operator=(CONTAINS | '=~')) sum ;

sum : product (operators+=('+' | '-') product)* ;

product : signed (operators+=('*' | '/') signed)* ;

signed : minus='-'? atom ;

atom
    : quantity
    | STRING
    | constant=(TRUE | FALSE | NULL)
    | '(' expression ')'
    | variable ('.' path | labels+ | call='(' (sum (',' sum)*)? ')')?
    ;

quantity : NUMBER unit=NAME? ;

path : word ('.' word)* ;

variable : NAME | QUOTED_NAME | COUNT | STARTS | ENDS ;

word
    : variable | MATCH | WHERE | WITHIN | GROUP | BY | HAVING | DISTINCT | AND | OR | NOT | IN | IS | NULL | TRUE | FALSE
    | WITH | CONTAINS | BEFORE | AFTER
    ;

MATCH : 'MATCH' ;
WHERE : 'WHERE' ;
WITHIN : 'WITHIN' ;
GROUP : 'GROUP' ;
BY : 'BY' ;
HAVING : 'HAVING' ;
COUNT : 'COUNT' ;
DISTINCT : 'DISTINCT' ;
AND : 'AND' ;
OR : 'OR' ;
NOT : 'NOT' ;
IN : 'IN' ;
IS : 'IS' ;
NULL : 'NULL' ;
TRUE : 'TRUE' ;
FALSE : 'FALSE' ;
STARTS : 'STARTS' ;
ENDS : 'ENDS' ;
WITH : 'WITH' ;
CONTAINS : 'CONTAINS' ;
BEFORE : 'BEFORE' ;
AFTER : 'AFTER' ;

NUMBER : ([0-9]+ ('.' [0-9]+)? | '.' [0-9]+) ('e' [+-]? [0-9] [0-9]?)? ;
STRING : '\'' (~['\\\r\n] | '\\' ~[\r\n] | '\'\'')* '\'' | '"' (~["\\\r\n] | '\\' ~[\r\n] | '""')* '"'
    | '@\'' (~['\r\n] | '\'\'')* '\''
    | '@"' (~["\r\n] | '""')* '"' ;
QUOTED_NAME : '`' (~[`\r\n] | '``')+ '`' ;
NAME : LETTER (LETTER | [0-9])* ;

// Any character beyond Latin-1's signs and the blocks of punctuation and symbols counts as a letter.
fragment LETTER options { caseInsensitive = false; }
    : [a-zA-Z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF]
    ;

COMMENT : '//' ~[\r\n]* -> skip ;
BLANK : [ \t\r\n\f\u00A0\uFEFF]+ -> skip ;

// Left for the parser to report, in the same words as any other surprise.
STRAY : . ;
