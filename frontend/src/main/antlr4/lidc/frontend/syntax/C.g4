// C99, with the C11 and GNU additions that kernels use.
//
// Tokens come from the preprocessor through TokenAdapter, so there are no lexer rules. The grammar
// is written for SLL prediction: common prefixes are factored out, and what may be long (operator
// chains, else-if chains, labels) is a loop, so that a tree is only as deep as the source nests.
// The actions keep the table by which a name is read as a TYPE_NAME or an IDENTIFIER.
grammar C;

options { superClass = ScopedParser; }

tokens { IDENTIFIER, TYPE_NAME, NUMBER, CHARACTER, STRING, ELSE_IF, PACKED, ALIGNED }

// Declarations

external : declaration | declarators[false] | staticAssertion | ';' ;

declaration : specifiers (';' | declarators[isTypedef($specifiers.ctx)]) ;

declarators[boolean typedef]
  : initDeclarator[$typedef] (body[$initDeclarator.ctx] | (',' initDeclarator[$typedef])* ';')
  ;

initDeclarator[boolean typedef]
  : declarator attribute* {declare($declarator.ctx, $typedef);} ('=' initializer)?
  ;

body[InitDeclaratorContext function] : {openFunction($function);} oldParameters* block ;
  finally {closeScope();}

oldParameters : specifiers declarator (',' declarator)* ';' ;

staticAssertion : '_Static_assert' '(' conditional (',' strings)? ')' ';' ;

// After a type, a TYPE_NAME is the name that is being declared.
specifiers : modifier+ types? | types ;

types : (TYPE_NAME | typeSpecifier) (typeSpecifier | modifier)* ;

modifier
  : word=('typedef' | 'extern' | 'static' | 'auto' | 'register' | '_Thread_local' | 'inline'
      | '_Noreturn' | 'const' | 'volatile' | 'restrict')
  | attribute
  ;

attribute : PACKED | (ALIGNED | '_Alignas') '(' (typeName | conditional) ')' ;

typeSpecifier
  : word=('void' | 'char' | 'short' | 'int' | 'long' | 'float' | 'double' | 'signed' | 'unsigned'
      | '_Bool' | '_Complex' | '__int128' | '__builtin_va_list' | '__auto_type')
  | structSpecifier
  | enumSpecifier
  | 'typeof' '(' (typeName | expression) ')'
  ;

structSpecifier : ('struct' | 'union') attribute* (name members? | members) ;

members : '{' (member | staticAssertion | ';')* end='}' attribute* ;

member : specifiers (memberDeclarator (',' memberDeclarator)*)? ';' ;

memberDeclarator : (declarator (':' conditional)? | ':' conditional) attribute* ;

enumSpecifier : 'enum' attribute* (name enumerators? | enumerators) ;

enumerators : '{' enumerator (',' enumerator)* ','? '}' attribute* ;

enumerator : name ('=' conditional)? {declare($name.ctx);} ;

declarator : pointer* (name | '(' declarator ')') suffix* ;

abstractDeclarator : pointer+ abstractCore? | abstractCore ;

abstractCore : '(' abstractDeclarator ')' suffix* | suffix+ ;

pointer : '*' (qualifier | attribute)* ;

qualifier : 'const' | 'volatile' | 'restrict' ;

suffix
  : bracket='[' (qualifier | 'static')* (star='*' | assignment)? ']'
  | '(' (parameters | name (',' name)*)? ')'
  ;

parameters : {openScope();} parameter (',' parameter)* (',' ellipsis='...')? ;
  finally {closeScope();}

// In int (T), a typedef name is a parameter's type, so the abstract form comes first.
parameter
  : specifiers (abstractDeclarator | declarator {declare($declarator.ctx, false);})? attribute*
  ;

typeName : specifiers abstractDeclarator? ;

name : IDENTIFIER | TYPE_NAME ;

// A lone number has its own alternative, which keeps the tree of a large table small.
initializer : NUMBER | assignment | braced ;

braced : '{' (element (',' element)* ','?)? '}' ;

element : (designator+ '=')? initializer ;

designator : '[' low=conditional ('...' high=conditional)? ']' | '.' name ;

// Statements

block : {openScope();} '{' blockItem* '}' ;
  finally {closeScope();}

blockItem : label | declaration | staticAssertion | unlabelled ;

statement : label* unlabelled ;

label : (name | 'case' low=conditional ('...' high=conditional)? | 'default') ':' ;

unlabelled
  : block                                                                   # blockStatement
  | expression? ';'                                                         # expressionStatement
  | 'if' arm (ELSE_IF arm)* ('else' statement)?                             # ifStatement
  | 'switch' arm                                                            # switchStatement
  | 'while' arm                                                             # whileStatement
  | 'do' statement 'while' '(' expression ')' ';'                           # doStatement
  | forLoop                                                                 # forStatement
  | 'goto' (name | '*' expression) ';'                                      # gotoStatement
  | ('break' | 'continue') ';'                                              # exitStatement
  | 'return' expression? ';'                                                # returnStatement
  ;

arm : '(' expression ')' statement ;

forLoop
  : {openScope();}
    'for' '(' (declaration | first=expression? ';') test=expression? ';' step=expression? ')'
    statement
  ;
  finally {closeScope();}

// Expressions

expression : assignment (',' assignment)* ;

assignment
  : conditional
    (operator=('=' | '*=' | '/=' | '%=' | '+=' | '-=' | '<<=' | '>>=' | '&=' | '^=' | '|=')
     assignment)?
  ;

conditional : binary choice* ;

choice : '?' expression? ':' binary ;

// Precedence is applied when the chain is checked.
binary
  : cast
    (('*' | '/' | '%' | '+' | '-' | '<<' | '>>' | '<' | '>' | '<=' | '>=' | '==' | '!=' | '&' | '^'
      | '|' | '&&' | '||') cast)*
  ;

cast : '(' typeName ')' (braced postfix* | cast) | unary ;

unary
  : primary postfix*
  | operator=('++' | '--' | '&' | '*' | '+' | '-' | '~' | '!') cast
  | operator=('sizeof' | '_Alignof') ('(' typeName ')' (braced postfix*)? | unary)
  | operator='&&' name
  ;

postfix
  : '[' expression ']'
  | '(' (assignment (',' assignment)*)? ')'
  | ('.' | '->') name
  | '++'
  | '--'
  ;

primary
  : IDENTIFIER                                                              # identifier
  | NUMBER                                                                  # number
  | CHARACTER                                                               # character
  | strings                                                                 # string
  | '(' expression ')'                                                      # parenthesized
  | '(' block ')'                                                           # statementExpression
  | '_Generic' '(' assignment (',' association)+ ')'                        # generic
  | '__builtin_va_arg' '(' assignment ',' typeName ')'                      # nextArgument
  | '__builtin_offsetof' '(' typeName ',' name designator* ')'              # offsetOf
  | '__builtin_types_compatible_p' '(' typeName ',' typeName ')'            # typesCompatible
  ;

association : (typeName | 'default') ':' assignment ;

strings : STRING+ ;
