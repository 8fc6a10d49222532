/**
 * What the proxy shares with the workers that Berth starts: FastCGI, uwsgi and HTTP/1's answers on the wire, and the
 * two bodies on their way. It touches no feature.
 */
@NullMarked
package dev.berth.server.core.upstream;

import org.jspecify.annotations.NullMarked;
