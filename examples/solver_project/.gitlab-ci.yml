# Set the CI/CD variable NAWROTZKI_SOURCE to a git URL or the path of a wheel.

default:
  image: python:3.12
  before_script:
    - python -m pip install "$NAWROTZKI_SOURCE" pytest
  artifacts:
    when: always
    reports:
      junit: "*.xml"

tests:
  script:
    - python -m pytest --junitxml=tests.xml

conformance:
  script:
    - nawrotzki conform --max-points 8 --stages vectors,search --junit conform.xml -- python -m uplift.adapter

audit:
  script:
    - nawrotzki audit uplift/wrappers.py --junit audit.xml
