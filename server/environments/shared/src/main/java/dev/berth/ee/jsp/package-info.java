/** Jasper's runtime, with a quicker writer. Buffering, flushing and their errors stay Jasper's. */
@NullMarked
package dev.berth.ee.jsp;

import org.jspecify.annotations.NullMarked;
