package dev.berth.server.autoindex;

import dev.berth.config.listing.ListingOption;
import dev.berth.config.listing.ListingSettings;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.server.autoindex.Listing.Entry;
import dev.berth.server.core.answer.Inclusion;
import dev.berth.server.core.page.Html;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Validators;
import dev.berth.server.core.seam.Hooks;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Sends a listing in httpd's markup: the header, the entries and the readme, one after the other. */
final class ClassicPage {
    private static final String HTML =
            "<!DOCTYPE HTML PUBLIC \"-//W3C//DTD HTML 4.01//EN\" \"http://www.w3.org/TR/html4/strict.dtd\">\n<html>\n";
    private static final String XHTML = """
<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN"
"http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd">
<html xmlns="http://www.w3.org/1999/xhtml">
""";
    private static final String END = "</body></html>\n";

    private final Hooks hooks;
    private final Exchange exchange;
    private final Listing listing;
    private final Settings settings;
    private final Markup markup;
    private final String title;

    /** Whether an inserted page brings the start or the end of the document with it. */
    private final boolean insertsAreWhole;

    /** What has been made and not yet sent. */
    private final StringBuilder pending = new StringBuilder();

    ClassicPage(Hooks hooks, Exchange exchange, Listing listing) {
        this.hooks = hooks;
        this.exchange = exchange;
        this.listing = listing;
        this.settings = exchange.lookup().settings();
        this.markup = new Markup(settings, listing.view());
        this.title = "Index of " + Markup.escape(exchange.lookup().request().uri.replaceFirst("(?<=.)/$", ""));
        this.insertsAreWhole = listing.view().has(ListingOption.SUPPRESS_HTML_PREAMBLE);
    }

    /** For a thread that may wait. */
    void send() {
        String charset = settings.get(ListingSettings.CHARSET);
        HttpFields.Mutable headers = exchange.response().getHeaders();
        headers.put(
                HttpHeader.CONTENT_TYPE,
                settings.get(ListingSettings.TYPE) + (charset.isEmpty() ? "" : ";charset=" + charset));
        if (listing.view().has(ListingOption.TRACK_MODIFIED)) {
            Validators.of(exchange.lookup(), exchange.lookup().route().fileInfo).forEachField(headers::put);
        }
        boolean ownStart = insertsAreWhole && listing.header() instanceof Insert.Page;
        pending.append(ownStart ? "" : preamble());
        insert(listing.header(), shown -> {
            if (!shown) {
                pending.append(ownStart ? preamble() : "")
                        .append(markup.isStyled() ? "  <h1 id=\"indextitle\">" : "<h1>")
                        .append(title)
                        .append("</h1>\n");
            }
            pending.append(entries());
            insert(listing.readme(), this::end);
        });
    }

    private void end(boolean readmeShown) {
        if (!readmeShown) {
            String signature = Html.signature(exchange.lookup());
            pending.append(signature.isEmpty() ? "" : Octets.fromText(signature) + "\n");
        }
        pending.append(readmeShown && insertsAreWhole && listing.readme() instanceof Insert.Page ? "" : END);
        exchange.response().write(true, takePending(), exchange.callback());
    }

    private String preamble() {
        String charset = settings.has(ListingSettings.CHARSET) ? settings.get(ListingSettings.CHARSET) : "";
        String styleSheet = settings.find(ListingSettings.STYLE_SHEET);
        return (listing.view().has(ListingOption.XHTML) ? XHTML : HTML)
                + " <head>\n"
                + (charset.isEmpty()
                        ? ""
                        : "  <meta http-equiv=\"Content-Type\" content=\"text/html; charset=" + charset + "\""
                                + markup.close() + "\n")
                + "  <title>" + title + "</title>\n"
                + (styleSheet == null
                        ? ""
                        : "  <link rel=\"stylesheet\" href=\"" + styleSheet + "\" type=\"text/css\"" + markup.close()
                                + "\n")
                + Objects.requireNonNullElse(settings.find(ListingSettings.HEAD_INSERT), "")
                + " </head>\n <body>\n";
    }

    private String entries() {
        List<Entry> entries = Stream.concat(Stream.ofNullable(listing.parent()), listing.entries().stream())
                .toList();
        if (listing.view().has(ListingOption.HTML_TABLE)) {
            return new TableLayout(markup).of(entries);
        }
        if (listing.view().has(ListingOption.FANCY_INDEXING)) {
            return new ColumnLayout(markup).of(entries);
        }
        return entries.stream()
                .map(entry -> "<li><a href=\"" + Markup.href(entry) + "\"> " + Markup.escape(Markup.label(entry))
                        + "</a></li>\n")
                .collect(Collectors.joining("", "<ul>", "</ul>\n"));
    }

    /** Goes on, on a thread that may wait, with whether anything was shown. */
    private void insert(@Nullable Insert insert, Consumer<Boolean> then) {
        if (!(insert instanceof Insert.Page page)) {
            pending.append(insert instanceof Insert.Text text ? text.markup() : "");
            then.accept(insert != null);
            return;
        }
        Content.Sink part = (last, bytes, written) -> exchange.response().write(false, bytes, written);
        Runnable include = () -> {
            CompletableFuture<?> unused = Inclusion.run(hooks, exchange.request(), page.sub(), page.prepared(), part)
                    .whenComplete((refusal, failure) -> {
                        if (failure != null) {
                            exchange.callback().failed(failure);
                        } else {
                            exchange.dispatch(() -> then.accept(refusal.isEmpty()));
                        }
                    });
        };
        part.write(false, takePending(), Callback.from(() -> exchange.dispatch(include), exchange.callback()::failed));
    }

    private ByteBuffer takePending() {
        ByteBuffer bytes = ByteBuffer.wrap(Octets.toBytes(pending.toString()));
        pending.setLength(0);
        return bytes;
    }
}
