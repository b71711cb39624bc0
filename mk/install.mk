PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/odecert

PROGRAMS = odecert odecheck
# Laid out as here, so that the examples' lemmas find their proofs in docs/.
DOCUMENTS := $(wildcard README.md SPEC.md LICENSE docs/*.md docs/*.png \
	certs/examples/*.thm certs/examples/*.cert.json certs/vortex/*.thm certs/vortex/*.inc \
	certs/vortex/paper/*.thm certs/vortex/theorem.cert.json certs/vortex/paper.cert.json)
TARBALL = odecert-$(VERSION)

.PHONY: install install-checker uninstall dist

install-checker: checker ## install odecheck alone
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1"
	install -m 755 $(BUILD)/odecheck "$(DESTDIR)$(BINDIR)"
	install -m 644 man/odecheck.1 "$(DESTDIR)$(MANDIR)/man1"

install: all install-checker ## install under PREFIX (/usr/local), staged in DESTDIR
	install -m 755 $(BUILD)/odecert "$(DESTDIR)$(BINDIR)"
	install -m 644 man/odecert.1 "$(DESTDIR)$(MANDIR)/man1"
	install -d "$(DESTDIR)$(DOCDIR)/docs" "$(DESTDIR)$(DOCDIR)/certs/examples" \
		"$(DESTDIR)$(DOCDIR)/certs/vortex/paper"
	@for file in $(DOCUMENTS); do \
		install -m 644 $$file "$(DESTDIR)$(DOCDIR)/$$file" || exit 1; done

uninstall: ## remove what was installed
	rm -f $(foreach program,$(PROGRAMS), \
		"$(DESTDIR)$(BINDIR)/$(program)" "$(DESTDIR)$(MANDIR)/man1/$(program).1")
	@rm -f $(foreach file,$(DOCUMENTS),"$(DESTDIR)$(DOCDIR)/$(file)")
	@for folder in /certs/examples /certs/vortex/paper /certs/vortex /certs /docs ""; do \
		rmdir "$(DESTDIR)$(DOCDIR)$$folder" 2>/dev/null || true; done

dist: ## write the source tarball into the build folder
	@mkdir -p $(BUILD)
	sh mk/dist.sh $(TARBALL) $(BUILD)/$(TARBALL).tar.gz
