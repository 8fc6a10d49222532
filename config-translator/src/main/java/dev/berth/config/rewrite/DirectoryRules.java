package dev.berth.config.rewrite;

import dev.berth.config.model.SetByMerging;
import dev.berth.config.text.InvalidValueException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a section or an .htaccess file says about rewriting. Saying anything at all puts an end to the rules of the
 * sections before it, unless an option inherits them.
 *
 * @param prefix what is cut off a file name before it is matched: the section's heading, with a final slash
 * @param engine null where it is not said
 * @param base the URL path that stands for the prefix
 * @param baseUnsaid the base has come through a merge without MergeBase. httpd still uses it, but forgets that it was
 *     said, so that a later merge with MergeBase takes the outer base in its place.
 */
public record DirectoryRules(
        String prefix,
        @Nullable Boolean engine,
        List<RewriteOption> options,
        @Nullable String base,
        @SetByMerging boolean baseUnsaid,
        List<RewriteRule> rules) {
    public DirectoryRules {
        if (!prefix.endsWith("/")) {
            throw new InvalidValueException("a section's rules need a 'prefix': its path with a final slash");
        }
        if (base != null) {
            checkBase(base);
        }
    }

    static String checkBase(String base) {
        if (!base.startsWith("/")) {
            throw new InvalidValueException("the base is a URL path, so it must start with a slash: '" + base + "'");
        }
        return base;
    }

    /** These rules followed by those of a section that applies after them. */
    public DirectoryRules then(DirectoryRules inner) {
        List<RewriteOption> inForce = inner.options.isEmpty() ? options : inner.options;
        boolean merging = inForce.contains(RewriteOption.MERGE_BASE);
        boolean keepsOuter = merging && (inner.base == null || inner.baseUnsaid);
        return new DirectoryRules(
                inner.prefix,
                inner.engine == null ? engine : inner.engine,
                inForce,
                keepsOuter ? base : inner.base,
                keepsOuter ? baseUnsaid : !merging && inner.base != null,
                Inheritance.of(options, inForce).rules(rules, inner.rules));
    }

    /** These rules once they are merged onto their site, which has options but neither a base nor rules of this kind. */
    public DirectoryRules inSite(List<RewriteOption> siteOptions) {
        List<RewriteOption> inForce = options.isEmpty() ? siteOptions : options;
        if (!baseUnsaid && inForce.equals(options)) {
            return this;
        }
        boolean lost = baseUnsaid && inForce.contains(RewriteOption.MERGE_BASE);
        return new DirectoryRules(prefix, engine, inForce, lost ? null : base, false, rules);
    }
}
