"""The pages of the workbench: what each one shows, with its templates, styles and scripts."""
