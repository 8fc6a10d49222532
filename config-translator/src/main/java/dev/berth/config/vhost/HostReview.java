package dev.berth.config.vhost;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Configuration;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Warns of what trips people up in a table of sites. */
final class HostReview {
    private final Configuration configuration;
    private final Settings main;
    private final List<Site> sites;
    private final Findings findings;

    HostReview(Configuration configuration, Findings findings) {
        this.configuration = configuration;
        this.main = configuration.main();
        this.sites = main.get(HostSettings.SITES);
        this.findings = findings;
    }

    void run() {
        List<Listener> listeners = main.get(HostSettings.LISTENERS);
        refuseDoubledListeners(listeners);
        SiteTable table = new SiteTable(configuration, SiteTable.Dns.NONE);
        boolean[] reached = new boolean[sites.size()];
        for (AddressSet set : table.sets()) {
            if (listeners.stream().anyMatch(listener -> table.reaches(listener, set))) {
                set.members().forEach(index -> reached[index] = true);
            }
            if (set.members().size() > 1) {
                reviewShared(set);
            }
        }
        for (int index = 0; index < reached.length; index++) {
            if (!reached[index]) {
                Site site = sites.get(index);
                findings.warning(
                        site.origin(),
                        "no Listen reaches " + SiteTable.hostOf(site, main) + " at "
                                + site.addresses().get(0).text() + "; add one, or correct the address");
            }
        }
    }

    private void refuseDoubledListeners(List<Listener> listeners) {
        Map<Address, Listener> seen = new HashMap<>();
        for (Listener listener : listeners) {
            Listener earlier = seen.putIfAbsent(listener.address(), listener);
            if (earlier != null) {
                findings.error(
                        listener.origin(),
                        listener.address().text() + " already has a listener, at " + earlier.origin()
                                + "; remove one of the two");
            }
        }
    }

    private void reviewShared(AddressSet set) {
        Site second = sites.get(set.members().get(1));
        String address = set.address().text();
        if (!set.isNameBased()) {
            findings.warning(
                    second.origin(),
                    "in dialect 2.2 the first site on " + address + " takes every request,"
                            + " while 2.4 would choose by name; add NameVirtualHost " + address);
            return;
        }
        if (configuration.dialect() == Dialect.HTTPD_2_4
                && !main.get(HostSettings.NAME_BASED).contains(set.address())) {
            findings.notice(
                    second.origin(),
                    "the sites on " + address + " are chosen by name, as in httpd 2.4; 2.2"
                            + " would need a NameVirtualHost for that, so use --dialect 2.2 if this file is from 2.2");
        }
        if (set.namesMayOverlap()) {
            reviewNames(set);
        }
    }

    private void reviewNames(AddressSet set) {
        String address = set.address().text();
        for (int index : set.members()) {
            for (String name : SiteTable.namesOf(sites.get(index), main)) {
                int winner = set.named(name);
                if (winner >= 0 && winner < index) {
                    findings.warning(
                            sites.get(index).origin(),
                            "requests for " + name + " on " + address
                                    + " go to the earlier site at "
                                    + sites.get(winner).origin()
                                    + "; rename one, or change their order");
                }
            }
        }
    }
}
