site_name: nawrotzki
site_description: The executable specification of the countable splitting lemma
site_dir: build/site
use_directory_urls: false
strict: true

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

hooks:
  - tools/site_pages.py

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The anchors are those that GitHub and GitLab make, so a link works in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [contracts, reference, proofs_tests, oracle]
          options:
            docstring_style: google
            docstring_section_style: list
            heading_level: 3
            members_order: alphabetical
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_toc_entry: false
            show_signature_annotations: true
            show_source: false
            filters: ["!^_"]

nav:
  - Start:
      - index.md
      - algorithm.md
      - glossary.md
  - Tutorials:
      - tutorial-implementation.md
      - tutorial-ci.md
      - tutorial-audit.md
  - Couplings:
      - finite.md
      - countable.md
      - inputs.md
      - formats.md
      - limits.md
      - benchmark.md
  - Testing your code:
      - steps.md
      - conform.md
      - stages.md
      - protocol.md
  - The proofs:
      - The audit's report: report.html
      - audit.md
      - contracts.md
      - claims.md
      - proofs.md
      - paper.md
      - errata.md
      - bounds.md
      - trust.md
  - Reference:
      - python.md
      - commands.md
      - architecture.md
