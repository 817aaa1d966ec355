" Highlighting of Singular code. The server's semantic tokens refine the names.

if exists('b:current_syntax')
  finish
endif

syntax keyword singularConditional if else
syntax keyword singularRepeat for while
syntax keyword singularStatement break continue return quit exit proc static example parameter
syntax keyword singularStatement setring keepring export exportto importfrom kill ASSUME ERROR
syntax keyword singularInclude LIB
syntax keyword singularOperator and or not div mod
syntax keyword singularType bigint bigintmat bigintvec cring def ideal int intmat intvec link list map matrix
syntax keyword singularType module number package poly qring resolution ring smatrix string vector
syntax keyword singularConstant basering minpoly noether degBound multBound printlevel QQ ZZ
syntax keyword singularConstant lp rp dp Dp wp Wp ls rs ds Ds ws Ws
syntax keyword singularTodo TODO FIXME contained

syntax match singularFunction /\<\h\w*\ze\s*(/
syntax match singularNumber /\<\d\+\%(\.\d\+\%(e[+-]\=\d\+\)\=\)\=/
syntax match singularEscape /\\["\\]/ contained
syntax region singularString start=/"/ end=/"/ contains=singularEscape
syntax match singularComment "//.*$" contains=singularTodo,@Spell
syntax region singularComment start="/\*" end="\*/" contains=singularTodo,@Spell

" Help strings span many lines, and one quote looks like another.
syntax sync fromstart

highlight default link singularConditional Conditional
highlight default link singularRepeat Repeat
highlight default link singularStatement Statement
highlight default link singularInclude Include
highlight default link singularOperator Keyword
highlight default link singularType Type
highlight default link singularConstant Constant
highlight default link singularTodo Todo
highlight default link singularFunction Function
highlight default link singularNumber Number
highlight default link singularEscape SpecialChar
highlight default link singularString String
highlight default link singularComment Comment

let b:current_syntax = 'singular'
