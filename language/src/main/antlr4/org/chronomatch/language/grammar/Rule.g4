// The pattern language: the graph syntax of Cypher and GQL, plus time.
grammar Rule;

options { caseInsensitive = true; }

pattern
    : (parameter | declaration)*
      MATCH (SEQUENCE different? | different SEQUENCE?)? chain ((',' | MATCH) chain)*
      (LET binding (',' binding)*)*
      (WHERE expression)?
      (within grouping? | grouping within?)?
      returning?
      ';'? EOF
    ;

parameter : PARAM (word | PARAMETER) '=' sum ';'? ;

declaration : EDGE label FROM source=sum TO target=sum (WHERE expression)? ';'? ;

different : DIFFERENT (EDGES | EDGE) ;

binding : variable '=' expression ;

chain : vertex (edge vertex)* ;

vertex : '(' filler ')' ;

// Arrows are made of single characters, so that a.x<-1 still compares.
edge : left='<'? '-' ('[' filler times? ']')? '-' right='>'? repetition? ;

filler : variable? labels* properties? ;

labels : ':' label ('|' ':'? label)* ;

label : word | NUMBER | STRING ;

properties : '{' (property (',' property)*)? '}' ;

property : path ':' sum ;

times : TIMES count=(NUMBER | PARAMETER) ;

repetition : '{' min=(NUMBER | PARAMETER) (comma=',' max=(NUMBER | PARAMETER)?)? '}' ;

within : WITHIN signed ;

grouping : GROUP BY expression (',' expression)* having? ;

having : HAVING expression ;

returning : RETURN returned (',' returned)* ;

returned : expression (AS word)? ;

expression : conjunction (OR conjunction)* ;

conjunction : negation (AND negation)* ;

negation : NOT* test ;

test : sum (comparison+ | ordering+ | membership | nullness | textTest | likeness)? truth? ;

comparison : operator=('=' | '<>' | '!=' | '<' | '<=' | '>' | '>=') sum ;

ordering : operator=(BEFORE | AFTER) variable ;

membership : NOT? IN ('(' sum (',' sum)+ ')' | sum) ;

nullness : IS NOT? NULL ;

truth : IS NOT? (TRUE | FALSE) ;

textTest : (operator=(STARTS | ENDS) WITH | operator=(CONTAINS | '=~')) sum ;

likeness : NOT? (LIKE | ILIKE) sum (ESCAPE STRING)? ;

sum : product (operators+=('+' | '-' | '||') product)* ;

product : signed (operators+=('*' | '/' | '%') signed)* ;

signed : minus='-'? atom subscript* ;

subscript : '[' sum (',' sum)* ']' ;

atom
    : quantity
    | STRING
    | PARAMETER
    | constant=(TRUE | FALSE | NULL)
    | '(' expression ')'
    | list
    | choice
    | subquery
    | variable ('.' path | labels+ | call)?
    ;

list : '[' (sum (',' sum)*)? ']' ;

choice : CASE subject=sum? (WHEN tests+=expression THEN results+=expression)+ (ELSE otherwise=expression)? END ;

subquery : kind=(EXISTS | COUNT | VALUE) '{' MATCH? chain (',' chain)* (WHERE where=expression)? within? (RETURN result=returned)? '}' ;

call : '(' (star='*' | item=variable IN sum WHERE expression | DISTINCT? expression (',' expression)*)? ')' ;

quantity : NUMBER unit=NAME? ;

path : word ('.' word)* ;

// A keyword that released rules may have used as a name has to stay one, so every new keyword goes here.
variable
    : NAME | QUOTED_NAME | STARTS | ENDS | PARAM | EDGE | EDGES | DIFFERENT | FROM | TO | RETURN | AS | EXISTS
    | CASE | WHEN | THEN | ELSE | END | LIKE | ILIKE | ESCAPE | SEQUENCE | TIMES | LET | COUNT | VALUE
    ;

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
PARAM : 'PARAM' ;
EDGE : 'EDGE' ;
EDGES : 'EDGES' ;
DIFFERENT : 'DIFFERENT' ;
FROM : 'FROM' ;
TO : 'TO' ;
RETURN : 'RETURN' ;
AS : 'AS' ;
EXISTS : 'EXISTS' ;
CASE : 'CASE' ;
WHEN : 'WHEN' ;
THEN : 'THEN' ;
ELSE : 'ELSE' ;
END : 'END' ;
LIKE : 'LIKE' ;
ILIKE : 'ILIKE' ;
ESCAPE : 'ESCAPE' ;
SEQUENCE : 'SEQUENCE' ;
TIMES : 'TIMES' ;
LET : 'LET' ;
COUNT : 'COUNT' ;
VALUE : 'VALUE' ;

NUMBER : ([0-9]+ ('.' [0-9]+)? | '.' [0-9]+) ('e' [+-]? [0-9] [0-9]?)? ;
STRING : '\'' (~['\\\r\n] | '\\' ~[\r\n] | '\'\'')* '\'' | '"' (~["\\\r\n] | '\\' ~[\r\n] | '""')* '"'
    | '@\'' (~['\r\n] | '\'\'')* '\''
    | '@"' (~["\r\n] | '""')* '"' ;
QUOTED_NAME : '`' (~[`\r\n] | '``')+ '`' ;
NAME : LETTER (LETTER | [0-9])* ;
PARAMETER : '$' LETTER (LETTER | [0-9])* ;

// Any character beyond Latin-1's signs and the blocks of punctuation and symbols counts as a letter.
fragment LETTER options { caseInsensitive = false; }
    : [a-zA-Z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF]
    ;

COMMENT : '//' ~[\r\n]* -> skip ;
BLANK : [ \t\r\n\f\u00A0\uFEFF]+ -> skip ;

// Left for the parser to report, in the same words as any other surprise.
STRAY : . ;
