// The .lid language, written for SLL prediction. Only 'for', 'if' and 'else' are reserved, since
// ports take their names from C and Verilog. All bodies share one rule; what suits which is checked later.
grammar Lid;

file : 'lid' INTEGER ';'? (inclusion | parameter | definition | ';')* EOF ;

loneExpression : expression EOF ;

inclusion : 'import' STRING ';' ;

parameter : 'param' assignment (',' assignment)* ';' ;

assignment : name '=' expression ;

definition
  : 'block' id=name formals? '=' kind=('c' | 'stallable' | 'elastic' | 'fixed') STRING+ target=name (body | ';')
  | kind=('chain' | 'system') id=name formals? body
  ;

formals : '(' (formal (',' formal)*)? ')' ;

formal : name ('=' expression)? ;

body : '{' (item | ';')* '}' ;

item : parameter | loop | choice | port | instance | channel | clock | setting ;

loop : 'for' name 'in' first=expression '..' last=expression body ;

choice : 'if' expression body ('else' 'if' expression body)* ('else' body)? ;

port : direction=('in' | 'out') declarator ':' expression (portOption | placement)* ';' ;

portOption
  : key='signed'
  | key='steady' ('every' expression)?
  | key='rate' expression
  | key='=' (STRING | expression (',' expression)*)
  ;

placement
  : key='on' name (',' name)*
  | key='at' ('(' expression ',' expression ')' | expression)
  ;

instance : declarator ':' name ('(' (assignment (',' assignment)*)? ')')? placement* ';' ;

declarator : name dimension* ;

dimension : '[' ((name 'in')? first=expression '..' last=expression | first=expression) ']' ;

channel : (label=indexed ':')? from=reference '->' to+=reference (',' to+=reference)* ('{' attribute* '}' | ';') ;

attribute
  : key=('latency' | 'queue' | 'width') expression ';'
  | key='delay' time ';'
  | key=('tokens' | 'marking') expression (',' expression)* ';'
  | key='rates' expression ':' expression ';'
  | key='link' name ';'
  ;

clock : 'clock' id=name 'period' period=time ('phase' phase=time)? ('from' source=name)? ';' ;

time : expression unit=('ns' | 'ps')? ;

setting
  : key=('latency' | 'interval' | 'hold') expression ';'
  | key=('clock' | 'enable' | 'start') name ';'
  | key='reset' name level=('low' | 'high')? ';'
  | key=('registered' | 'primed') ';'
  | key='model' STRING+ name ';'
  | key='generator' STRING+ ';'
  | key='wires' time 'per' 'mm' ';'
  ;

reference : indexed ('.' indexed)? ;

indexed : name ('[' expression ']')* ;

expression
  : (INTEGER | DECIMAL)                                           # literal
  | name '(' expression (',' expression)* ')'                     # call
  | reference                                                     # variable
  | '(' expression ')'                                            # group
  | op=('+' | '-' | '!' | '~') expression                         # unary
  | expression op=('*' | '/' | '%') expression                    # binary
  | expression op=('+' | '-') expression                          # binary
  | expression op=('<<' | '>>') expression                        # binary
  | expression op=('<' | '<=' | '>' | '>=') expression            # binary
  | expression op=('==' | '!=') expression                        # binary
  | expression op='&' expression                                  # binary
  | expression op='^' expression                                  # binary
  | expression op='|' expression                                  # binary
  | expression op='&&' expression                                 # binary
  | expression op='||' expression                                 # binary
  | <assoc=right> expression '?' expression ':' expression        # conditional
  ;

name
  : IDENTIFIER | 'at' | 'block' | 'c' | 'chain' | 'clock' | 'delay' | 'elastic' | 'enable' | 'fixed'
  | 'from' | 'generator' | 'high' | 'hold' | 'import' | 'in' | 'interval' | 'latency' | 'lid' | 'link'
  | 'low' | 'marking' | 'mm' | 'model' | 'ns' | 'on' | 'out' | 'param' | 'per' | 'period' | 'phase'
  | 'primed' | 'ps' | 'queue' | 'rate' | 'rates' | 'registered' | 'reset' | 'signed' | 'stallable'
  | 'every' | 'start' | 'steady' | 'system' | 'tokens' | 'width' | 'wires'
  ;

IDENTIFIER : [A-Za-z_] [A-Za-z_0-9]* ;
INTEGER : [0-9] [0-9_]* | '0' [xX] [0-9a-fA-F] [0-9a-fA-F_]* | '0' [bB] [01] [01_]* ;
DECIMAL : [0-9]+ '.' [0-9]+ ;
STRING : '"' ~["\n]* '"' ;
SPACE : [\p{White_Space}\uFEFF\u200B]+ -> skip ;
COMMENT : ('//' ~[\n]* | '/*' .*? '*/') -> skip ;
OPEN_COMMENT : '/*' ;
STRAY : . ;
