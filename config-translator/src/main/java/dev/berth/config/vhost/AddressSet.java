package dev.berth.config.vhost;

import dev.berth.config.text.UrlPaths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sites that share an address and port, as indexes into the configuration's list of sites. */
public final class AddressSet {
    private record Prefix(String path, int site) {}

    private final Address address;
    private final boolean nameBased;
    private final List<Integer> members = new ArrayList<>();
    private final NameIndex names = new NameIndex();
    private final NameIndex addressNames = new NameIndex();
    private final List<Prefix> prefixes = new ArrayList<>();

    AddressSet(Address address, boolean nameBased) {
        this.address = address;
        this.nameBased = nameBased;
    }

    void add(int site, Address written, List<String> siteNames, @Nullable String serverPath) {
        if (!members.isEmpty() && members.get(members.size() - 1) == site) {
            return;
        }
        members.add(site);
        if (nameBased) {
            for (String name : siteNames) {
                names.add(name, site);
            }
            if (!written.isWildcard()) {
                addressNames.add(written.host(), site);
            }
            if (serverPath != null) {
                prefixes.add(new Prefix(serverPath, site));
            }
        }
    }

    /** As the first of its sites writes it. */
    public Address address() {
        return address;
    }

    /** False in dialect 2.2 where no NameVirtualHost names the address: the first site then takes everything. */
    public boolean isNameBased() {
        return nameBased;
    }

    public List<Integer> members() {
        return Collections.unmodifiableList(members);
    }

    /** The site for requests that fit no other. */
    public int primary() {
        return members.get(0);
    }

    /** The site that has a name, given in lower case, or -1. The host in a VirtualHost line counts last. */
    public int named(String host) {
        int site = names.find(host);
        if (site == NameIndex.NONE) {
            site = addressNames.find(host);
        }
        return site == NameIndex.NONE ? -1 : site;
    }

    boolean namesMayOverlap() {
        return names.mayOverlap();
    }

    /** The first site whose ServerPath starts a path, or -1. */
    public int atPath(String path) {
        for (Prefix prefix : prefixes) {
            if (UrlPaths.startsWith(path, prefix.path())) {
                return prefix.site();
            }
        }
        return -1;
    }
}
