package dev.berth.server.proxy.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.berth.server.core.upstream.AnswerHead;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.ByteArrayEndPoint;
import org.eclipse.jetty.io.content.ByteBufferContentSource;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConversationTest implements Conversation.Listener {
    private final List<String> events = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"c", "cd and more"})
    void aBodyThatBeliesItsLengthEndsTheConnection(String rest) throws Exception {
        ByteArrayEndPoint socket = new ByteArrayEndPoint();
        BackendConnection connection = new BackendConnection(socket, new Server(), opened -> {});
        RequestHead head = new RequestHead("PUT", "/", HttpVersion.HTTP_1_1, HttpFields.EMPTY);
        List<ByteBuffer> parts = List.of(BufferUtil.toBuffer("ab"), BufferUtil.toBuffer(rest));
        ByteBufferContentSource body = new ByteBufferContentSource(parts) {
            @Override
            public long getLength() {
                return 4;
            }
        };

        new Conversation(connection, head, this).begin(body, Duration.ZERO);

        assertEquals(List.of("the request's body is not as long as declared"), events);
        assertEquals("PUT / HTTP/1.1\r\n\r\nab", socket.getOutputString());
        assertFalse(socket.isOpen());
    }

    @Override
    public void answered(AnswerHead answer, Conversation content) {
        events.add("answered");
    }

    @Override
    public void failed(Throwable cause, boolean heard) {
        events.add(cause.getMessage());
    }
}
