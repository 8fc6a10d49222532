/**
 * Jasper's expression language, less what it would work out anew each time that a page evaluates an expression. Parsing,
 * operators and coercions stay Jasper's. The two APIs differ in their generics, so methods are overridden with raw types.
 */
@NullMarked
package dev.berth.ee.el;

import org.jspecify.annotations.NullMarked;
