/* The phrase structure of C11. Its conflicts are the dangling else and `_Atomic (`. */

%token NAME TYPE_NAME ENUM_NAME INTEGER REAL STRING FUNC_NAME
%token ARROW INC DEC SHL SHR LE GE EQ NE AND OR ELLIPSIS
%token MUL_EQ DIV_EQ MOD_EQ ADD_EQ SUB_EQ SHL_EQ SHR_EQ AND_EQ XOR_EQ OR_EQ
%token TYPEDEF EXTERN STATIC THREAD_LOCAL AUTO REGISTER INLINE NORETURN CONST RESTRICT VOLATILE ATOMIC
%token VOID CHAR SHORT INT LONG FLOAT DOUBLE SIGNED UNSIGNED BOOL COMPLEX IMAGINARY STRUCT UNION ENUM
%token CASE DEFAULT IF ELSE SWITCH WHILE DO FOR GOTO CONTINUE BREAK RETURN
%token SIZEOF ALIGNAS ALIGNOF GENERIC STATIC_ASSERT

%%

unit: external | unit external ;
external: function | declaration ;
function: specifiers declarator declarations block | specifiers declarator block ;
declarations: declaration | declarations declaration ;

/* Expressions, tightest first */

primary: NAME | constant | string | '(' expression ')' | generic ;
constant: INTEGER | REAL | ENUM_NAME ;
string: STRING | FUNC_NAME ;
generic: GENERIC '(' assignment ',' associations ')' ;
associations: association | associations ',' association ;
association: type_name ':' assignment | DEFAULT ':' assignment ;
postfix
  : primary | postfix '[' expression ']' | postfix '(' ')' | postfix '(' arguments ')'
  | postfix '.' NAME | postfix ARROW NAME | postfix INC | postfix DEC
  | '(' type_name ')' '{' initializers '}' | '(' type_name ')' '{' initializers ',' '}' ;
arguments: assignment | arguments ',' assignment ;
unary
  : postfix | INC unary | DEC unary | prefix cast
  | SIZEOF unary | SIZEOF '(' type_name ')' | ALIGNOF '(' type_name ')' ;
prefix: '&' | '*' | '+' | '-' | '~' | '!' ;
cast: unary | '(' type_name ')' cast ;
product: cast | product '*' cast | product '/' cast | product '%' cast ;
sum: product | sum '+' product | sum '-' product ;
shift: sum | shift SHL sum | shift SHR sum ;
relation: shift | relation '<' shift | relation '>' shift | relation LE shift | relation GE shift ;
equality: relation | equality EQ relation | equality NE relation ;
bit_and: equality | bit_and '&' equality ;
bit_xor: bit_and | bit_xor '^' bit_and ;
bit_or: bit_xor | bit_or '|' bit_xor ;
conjunction: bit_or | conjunction AND bit_or ;
disjunction: conjunction | disjunction OR conjunction ;
conditional: disjunction | disjunction '?' expression ':' conditional ;
assignment: conditional | unary assigns assignment ;
assigns: '=' | MUL_EQ | DIV_EQ | MOD_EQ | ADD_EQ | SUB_EQ | SHL_EQ | SHR_EQ | AND_EQ | XOR_EQ | OR_EQ ;
expression: assignment | expression ',' assignment ;
fixed: conditional ;

/* Declarations */

declaration: specifiers ';' | specifiers definitions ';' | assertion ;
specifiers
  : storage specifiers | storage | type specifiers | type | qualifier specifiers | qualifier
  | function_kind specifiers | function_kind | alignment specifiers | alignment ;
definitions: definition | definitions ',' definition ;
definition: declarator '=' initializer | declarator ;
storage: TYPEDEF | EXTERN | STATIC | THREAD_LOCAL | AUTO | REGISTER ;
type
  : VOID | CHAR | SHORT | INT | LONG | FLOAT | DOUBLE | SIGNED | UNSIGNED | BOOL | COMPLEX | IMAGINARY
  | atomic | record | enumeration | TYPE_NAME ;
record: record_kind '{' fields '}' | record_kind NAME '{' fields '}' | record_kind NAME ;
record_kind: STRUCT | UNION ;
fields: field | fields field ;
field: field_type ';' | field_type members ';' | assertion ;
field_type: type field_type | type | qualifier field_type | qualifier ;
members: member | members ',' member ;
member: ':' fixed | declarator ':' fixed | declarator ;
enumeration
  : ENUM '{' enumerators '}' | ENUM '{' enumerators ',' '}'
  | ENUM NAME '{' enumerators '}' | ENUM NAME '{' enumerators ',' '}' | ENUM NAME ;
enumerators: enumerator | enumerators ',' enumerator ;
enumerator: new_constant '=' fixed | new_constant ;
new_constant: NAME ;
atomic: ATOMIC '(' type_name ')' ;
qualifier: CONST | RESTRICT | VOLATILE | ATOMIC ;
function_kind: INLINE | NORETURN ;
alignment: ALIGNAS '(' type_name ')' | ALIGNAS '(' fixed ')' ;
declarator: pointer direct | direct ;
direct
  : NAME | '(' declarator ')' | direct '[' ']' | direct '[' '*' ']'
  | direct '[' STATIC qualifiers assignment ']' | direct '[' STATIC assignment ']'
  | direct '[' qualifiers '*' ']' | direct '[' qualifiers STATIC assignment ']'
  | direct '[' qualifiers assignment ']' | direct '[' qualifiers ']' | direct '[' assignment ']'
  | direct '(' prototype ')' | direct '(' ')' | direct '(' names ')' ;
pointer: '*' qualifiers pointer | '*' qualifiers | '*' pointer | '*' ;
qualifiers: qualifier | qualifiers qualifier ;
prototype: parameters ',' ELLIPSIS | parameters ;
parameters: parameter | parameters ',' parameter ;
parameter: specifiers declarator | specifiers abstract | specifiers ;
names: NAME | names ',' NAME ;
type_name: field_type abstract | field_type ;
abstract: pointer nameless | pointer | nameless ;
nameless
  : '(' abstract ')' | '[' ']' | '[' '*' ']' | '[' STATIC qualifiers assignment ']'
  | '[' STATIC assignment ']' | '[' qualifiers STATIC assignment ']' | '[' qualifiers assignment ']'
  | '[' qualifiers ']' | '[' assignment ']' | nameless '[' ']' | nameless '[' '*' ']'
  | nameless '[' STATIC qualifiers assignment ']' | nameless '[' STATIC assignment ']'
  | nameless '[' qualifiers assignment ']' | nameless '[' qualifiers STATIC assignment ']'
  | nameless '[' qualifiers ']' | nameless '[' assignment ']'
  | '(' ')' | '(' prototype ')' | nameless '(' ')' | nameless '(' prototype ')' ;
initializer: '{' initializers '}' | '{' initializers ',' '}' | assignment ;
initializers
  : designation initializer | initializer
  | initializers ',' designation initializer | initializers ',' initializer ;
designation: designators '=' ;
designators: designator | designators designator ;
designator: '[' fixed ']' | '.' NAME ;
assertion: STATIC_ASSERT '(' fixed ',' STRING ')' ';' ;

/* Statements */

statement: labelled | block | simple | choice | loop | jump ;
labelled: NAME ':' statement | CASE fixed ':' statement | DEFAULT ':' statement ;
block: '{' '}' | '{' block_items '}' ;
block_items: block_item | block_items block_item ;
block_item: declaration | statement ;
simple: ';' | expression ';' ;
choice
  : IF '(' expression ')' statement ELSE statement | IF '(' expression ')' statement
  | SWITCH '(' expression ')' statement ;
loop
  : WHILE '(' expression ')' statement | DO statement WHILE '(' expression ')' ';'
  | FOR '(' simple simple ')' statement | FOR '(' simple simple expression ')' statement
  | FOR '(' declaration simple ')' statement | FOR '(' declaration simple expression ')' statement ;
jump: GOTO NAME ';' | CONTINUE ';' | BREAK ';' | RETURN ';' | RETURN expression ';' ;
