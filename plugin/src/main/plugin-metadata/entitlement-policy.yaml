# Automatic boxes keep their files in one folder of the node's data path.
ALL-UNNAMED:
  - files:
      - relative_path: range-box
        relative_to: data
        mode: read_write
