package dev.berth.config.mount;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Position;
import dev.berth.config.text.Octets;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of one of Tomcat's files, with the line that it stands on. */
record XmlElement(
        String name, Map<String, String> attributes, List<XmlElement> children, StringBuilder text, Origin origin) {
    /** Reads the one file and nothing that it refers to: no DTD, and no external entity. */
    static XmlElement read(Path file, Findings findings) throws IOException, SAXException {
        SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
        Builder builder = new Builder(Octets.fromPath(file), findings);
        try (InputStream in = Files.newInputStream(file)) {
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
            factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            factory.newSAXParser().parse(in, builder);
        } catch (ParserConfigurationException impossible) {
            throw new IllegalStateException("the JDK's parser has these features", impossible);
        }
        return builder.open.getLast();
    }

    List<XmlElement> all(String childName) {
        return children.stream().filter(child -> child.name.equals(childName)).toList();
    }

    private static final class Builder extends DefaultHandler {
        private final String file;
        private final Findings findings;
        private final Deque<XmlElement> open = new ArrayDeque<>();
        private @Nullable Locator locator;

        Builder(String file, Findings findings) {
            this.file = file;
            this.findings = findings;
        }

        @Override
        public void setDocumentLocator(Locator given) {
            locator = given;
        }

        @Override
        public void startElement(String uri, String localName, String name, Attributes attributes) {
            Map<String, String> values = new HashMap<>();
            for (int i = 0; i < attributes.getLength(); i++) {
                values.put(attributes.getQName(i), Octets.fromText(attributes.getValue(i)));
            }
            XmlElement element = new XmlElement(name, values, new ArrayList<>(), new StringBuilder(), here());
            if (!open.isEmpty()) {
                open.getFirst().children.add(element);
            }
            open.push(element);
        }

        @Override
        public void endElement(String uri, String localName, String name) {
            if (open.size() > 1) {
                open.pop();
            }
        }

        @Override
        public void characters(char[] characters, int start, int length) {
            open.getFirst().text.append(characters, start, length);
        }

        @Override
        public void skippedEntity(String name) {
            findings.warning(here(), "the external entity " + name + " is not read; put its text in this file");
        }

        private Origin here() {
            return new Origin(new Position(file, locator == null ? 0 : locator.getLineNumber()));
        }
    }
}
