package dev.berth.config.syntax;

import dev.berth.config.directive.Finding;
import dev.berth.config.directive.Judgement;
import dev.berth.config.directive.Verdict;
import dev.berth.config.model.Position;
import dev.berth.config.text.InvalidValueException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A line split into its name and the rest.
 *
 * @param name a directive's, or "&lt;Name&gt;" for an opening tag, or a closing tag as written
 * @param args null where an opening tag lacks its bracket
 */
record Statement(String name, @Nullable String args, SourceLine line) {
    static Statement of(String text, SourceLine line) {
        Words words = new Words(text);
        String first = words.next();
        String rest = words.rest();
        if (first.startsWith("</")) {
            return new Statement(first, rest, line);
        }
        String name = first.endsWith(">") ? first.substring(0, first.length() - 1) : first;
        if (!first.startsWith("<")) {
            return new Statement(name, rest, line);
        }
        // Whatever follows the last bracket is a remark. httpd supplies the bracket where there are no arguments.
        int bracket = rest.lastIndexOf('>');
        if (bracket < 0) {
            return new Statement(name + ">", rest.isEmpty() ? "" : null, line);
        }
        return new Statement(name + ">", rest.substring(0, bracket), line);
    }

    boolean opens() {
        return name.startsWith("<") && !closes();
    }

    boolean closes() {
        return name.startsWith("</");
    }

    boolean isClosedBy(Statement tag) {
        return tag.name.equalsIgnoreCase(closingTag());
    }

    String closingTag() {
        return "</" + name.substring(1);
    }

    String rawArgs() {
        if (args == null) {
            throw new InvalidValueException("the line lacks its closing >");
        }
        return args;
    }

    List<String> words(int least, int most, String usage) {
        List<String> words = Words.split(rawArgs());
        if (words.size() < least
                || words.size() > most
                || (least > 0 && words.get(0).isEmpty())) {
            throw new InvalidValueException("takes " + usage);
        }
        return words;
    }

    Position position() {
        return line.position();
    }

    Node settled(Verdict verdict, String reason) {
        return new Node.Settled(new Judgement(position(), name, verdict, reason), line.detail());
    }

    Node remark(Finding.Severity severity, String message) {
        return new Node.Remark(new Finding(severity, position(), name + ": " + message + line.detail()));
    }
}
