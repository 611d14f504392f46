# Both commands use every core by themselves, so one process gets all the files.
- id: polar-fmt
  name: polar-fmt
  description: Format Polarity files.
  entry: polar-fmt --force-exclude
  language: rust
  files: \.pol$
  require_serial: true

# A change can break a file that imports the changed one, so this checks the whole repository.
# pre-commit never counts a deleted file as a change, so it has to run for every commit.
- id: polar-check
  name: polar check
  description: Type-check Polarity files.
  entry: polar check --force-exclude
  language: rust
  always_run: true
  pass_filenames: false

# The same two, with the programs on the PATH and so with nothing to build.
- id: polar-fmt-system
  name: polar-fmt
  description: Format Polarity files with an installed polar.
  entry: polar-fmt --force-exclude
  language: system
  files: \.pol$
  require_serial: true

- id: polar-check-system
  name: polar check
  description: Type-check Polarity files with an installed polar.
  entry: polar check --force-exclude
  language: system
  always_run: true
  pass_filenames: false
