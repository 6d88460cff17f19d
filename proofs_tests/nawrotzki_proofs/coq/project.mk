# make        checks each theorem against its statement, and prints what it rests on.
# make check  also has the compiled files checked again, by the separate checker.
# It needs Coq 8.16 to 8.20 or Rocq 9. `make -j` works.

ifneq ($(shell command -v coqc),)
COMPILE = coqc
DEPEND = coqdep
CHECK = coqchk
else
COMPILE = rocq compile
DEPEND = rocq dep
CHECK = rocq check
endif

ROOT := $(shell head -n 1 _CoqProject)
SOURCES := $(shell grep '\.v$$' _CoqProject)
CHECKS := $(filter Check/%,$(SOURCES:.v=))

.PHONY: all check clean
.DELETE_ON_ERROR:

all: $(CHECKS:=.vo)
	@for name in $(CHECKS); do \
		if [ -s $$name.out ]; then echo; echo "$${name#Check/}" | sed 's/_/./; s/$$/:/'; cat $$name.out; fi; \
	done

# Coq's own library is taken as it is.
check: all
	@$(CHECK) -silent $(ROOT) $$(for name in $(SOURCES:.v=); do \
		if [ -f $$name.vo ]; then echo "-norec Nawrotzki.$$name" | tr / .; fi; \
	done)
	@echo; echo "$(CHECK) accepts the compiled files."

%.vo: %.v
	@echo $<
	@$(COMPILE) -q -w -deprecated,-notation-overridden $(ROOT) $< > $*.out

.depend: $(SOURCES)
	@$(DEPEND) $(ROOT) $(SOURCES) > $@

clean:
	rm -f .depend $(foreach end,vo vos vok glob out,$(SOURCES:.v=.$(end)))

include .depend
