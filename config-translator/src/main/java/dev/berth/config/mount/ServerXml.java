package dev.berth.config.mount;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Position;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.webapp.WebApp;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/** Reads a CATALINA_BASE as Tomcat would deploy it: server.xml, then context files, then each host's appBase. */
final class ServerXml {
    private static final Pattern PROPERTY = Pattern.compile("\\$\\{([^}:]+)(?::-([^}]*))?}");
    private static final Pattern GUARD = Pattern.compile(".*\\.Remote(Addr|CIDR|Host)Valve");

    /** These work only inside Tomcat. */
    private static final Set<String> TOMCATS_OWN = Set.of("/manager", "/host-manager");

    private final Path base;
    private final Findings findings;
    private final Properties properties = new Properties();

    private ServerXml(Path base, Findings findings) {
        this.base = base;
        this.findings = findings;
    }

    /** Problems come back as findings. */
    static List<TomcatService> read(Path catalinaBase, Findings findings) {
        ServerXml reader = new ServerXml(catalinaBase.toAbsolutePath().normalize(), findings);
        Path file = reader.base.resolve("conf/server.xml");
        Origin whole = new Origin(new Position(Octets.fromPath(file), 0));
        if (!Files.isRegularFile(file)) {
            findings.error(whole, "there is no such file; --tomcat takes the folder that holds conf/server.xml");
            return List.of();
        }
        try {
            reader.loadProperties();
            XmlElement server = reader.parse(file);
            List<TomcatService> services = new ArrayList<>();
            for (XmlElement service : server == null ? List.<XmlElement>of() : server.all("Service")) {
                for (XmlElement engine : service.all("Engine")) {
                    services.add(reader.service(service, engine));
                }
            }
            if (server != null && services.isEmpty()) {
                findings.error(whole, "it has no <Service> with an <Engine>");
            }
            return services;
        } catch (IOException | IllegalArgumentException unreadable) {
            findings.error(whole, "Tomcat's files cannot be read: " + Octets.fromText(unreadable.toString()));
            return List.of();
        }
    }

    private void loadProperties() throws IOException {
        Path file = base.resolve("conf/catalina.properties");
        if (Files.isRegularFile(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                properties.load(in);
            }
        }
        properties.setProperty("catalina.base", Octets.fromPath(base));
        properties.putIfAbsent("catalina.home", Octets.fromPath(base));
    }

    private @Nullable XmlElement parse(Path file) throws IOException {
        try {
            return XmlElement.read(file, findings);
        } catch (SAXException malformed) {
            int line = malformed instanceof SAXParseException located ? Math.max(0, located.getLineNumber()) : 0;
            findings.error(
                    new Origin(new Position(Octets.fromPath(file), line)),
                    Octets.fromText(String.valueOf(malformed.getMessage())));
            return null;
        }
    }

    private TomcatService service(XmlElement service, XmlElement engine) throws IOException {
        List<HostPort> connectors = new ArrayList<>();
        for (XmlElement connector : service.all("Connector")) {
            String address = value(connector, "address", "0.0.0.0");
            String host =
                    address.matches("[0.:]+") ? "localhost" : address.contains(":") ? "[" + address + "]" : address;
            try {
                connectors.add(HostPort.parse(host + ":" + value(connector, "port", "")));
            } catch (InvalidValueException unknown) {
                findings.warning(connector.origin(), unknown.getMessage() + "; name this connector with --replace");
            }
        }
        boolean guarded = isGuarded(engine);
        List<TomcatService.Host> hosts = new ArrayList<>();
        for (XmlElement host : engine.all("Host")) {
            List<String> names = new ArrayList<>(List.of(Octets.lower(value(host, "name", "localhost"))));
            host.all("Alias")
                    .forEach(alias ->
                            names.add(Octets.lower(alias.text().toString().trim())));
            hosts.add(new TomcatService.Host(names, guarded || isGuarded(host) ? Map.of() : apps(engine, host)));
        }
        return new TomcatService(connectors, Octets.lower(value(engine, "defaultHost", "localhost")), hosts);
    }

    private Map<String, WebApp> apps(XmlElement engine, XmlElement host) throws IOException {
        Path appBase =
                base.resolve(Octets.toPath(value(host, "appBase", "webapps"))).normalize();
        Map<String, WebApp> apps = new TreeMap<>();
        if (!value(host, "deployOnStartup", "").equals("false")
                || !value(host, "autoDeploy", "").equals("false")) {
            Pattern ignored = Pattern.compile(value(host, "deployIgnore", "(?i)META-INF|WEB-INF"));
            // In order of name, so that a WAR follows, and replaces, the folder that it was unpacked to.
            for (Path entry : list(appBase)) {
                String name = nameOf(entry);
                if ((name.endsWith(".war") || Files.isDirectory(entry))
                        && !ignored.matcher(name).matches()) {
                    add(apps, contextPath(name.replaceFirst("\\.war$", "")), entry, host.origin());
                }
            }
            String usual = "conf/" + value(engine, "name", "Catalina") + "/" + value(host, "name", "localhost");
            for (Path file : list(base.resolve(Octets.toPath(value(host, "xmlBase", usual))))) {
                XmlElement context = nameOf(file).endsWith(".xml") ? parse(file) : null;
                if (context != null) {
                    addContext(apps, contextPath(nameOf(file).replaceFirst("\\.xml$", "")), context, appBase);
                }
            }
        }
        for (XmlElement context : host.all("Context")) {
            String path = value(context, "path", "");
            addContext(apps, path.startsWith("/") ? path : "/" + path, context, appBase);
        }
        return apps;
    }

    private void addContext(Map<String, WebApp> apps, String path, XmlElement context, Path appBase) {
        if (isGuarded(context)) {
            apps.remove(path);
            return;
        }
        for (XmlElement child : context.children()) {
            if (!child.name().equals("WatchedResource")) {
                findings.warning(
                        child.origin(),
                        "<" + child.name() + "> is not carried over; Berth reads the app's own META-INF/context.xml");
            }
        }
        String docBase = value(context, "docBase", "");
        if (!docBase.isEmpty()) {
            Path file = appBase.resolve(Octets.toPath(docBase)).normalize();
            Path war = Octets.toPath(Octets.fromPath(file) + ".war");
            add(apps, path, Files.isRegularFile(war) ? war : file, context.origin());
        }
    }

    private void add(Map<String, WebApp> apps, String path, Path file, Origin origin) {
        try {
            WebApp app = new WebApp(path, Octets.fromPath(file), origin);
            if (!TOMCATS_OWN.contains(app.path())) {
                apps.put(app.path(), app);
            }
        } catch (InvalidValueException unusable) {
            findings.warning(origin, Octets.fromPath(file) + " is left out: " + unusable.getMessage());
        }
    }

    /** Whether Tomcat let only some clients in here. Berth does not, so it leaves these apps out. */
    private boolean isGuarded(XmlElement parent) {
        for (XmlElement valve : parent.all("Valve")) {
            if (GUARD.matcher(value(valve, "className", "")).matches()) {
                findings.warning(
                        valve.origin(),
                        "the apps behind this valve are left out; guard their paths with Require, then add WebApp lines");
                return true;
            }
        }
        return false;
    }

    private String value(XmlElement element, String attribute, String fallback) {
        return PROPERTY.matcher(element.attributes().getOrDefault(attribute, fallback))
                .replaceAll(name -> Matcher.quoteReplacement(properties.getProperty(
                        name.group(1), Objects.requireNonNullElse(name.group(2), name.group()))));
    }

    /** "a#b##002" is version 002 of /a/b. */
    private static String contextPath(String baseName) {
        String name = baseName.replaceFirst("##.*", "");
        return name.equals("ROOT") ? "/" : "/" + name.replace('#', '/');
    }

    private static String nameOf(Path path) {
        String whole = Octets.fromPath(path);
        return whole.substring(whole.lastIndexOf('/') + 1);
    }

    private static List<Path> list(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !nameOf(entry).startsWith("."))
                    .sorted()
                    .toList();
        }
    }
}
