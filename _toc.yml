format: jb-book
root: chapters/intro
parts:
  - caption: The studies
    chapters:
      - file: chapters/sofala/index
        sections:
          - file: chapters/sofala/mortality
          - file: chapters/sofala/advice
      - file: chapters/lobster/index
        sections:
          - file: chapters/lobster/survivorship
  - caption: Reference
    chapters:
      - file: chapters/reference/scorecard
      - file: chapters/reference/bibliography
