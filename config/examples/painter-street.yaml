# The Painter Street overpass in Rio Dell, California: CSMIP station 89324.
# Two skewed concrete spans on a two-column bent. Its only data are earthquake records, and each is an event.
site: painter-street
sources:
  - { type: folder, path: ./inbox }

earthquake:
  # Station channels, each trio longitudinal, vertical, transverse: the base of the bent,
  # the free field (old records only), and the ground by the east and west abutments.
  ground_channels: [1, 2, 3, 12, 13, 14, 15, 16, 17, 18, 19, 20]
  modes:
    # Near 4 Hz in weak motion. The embankments soften in strong shaking, so the band reaches far down.
    - { name: transverse, inputs: [3, 17, 20], outputs: [4, 7, 9], min_frequency: 1.5, max_frequency: 6 }
    # Near 3.4 Hz, seen at the middle of each span.
    - { name: vertical, inputs: [2, 16, 19], outputs: [6, 8], min_frequency: 2.5, max_frequency: 4.2 }
  drifts:
    - { name: bent, top: 7, bottom: 3 }                       # transverse, top against base
    - { name: east-abutment-transverse, top: 9, bottom: 17 }  # deck against ground
    - { name: east-abutment-longitudinal, top: 11, bottom: 15 }
    - { name: west-abutment-transverse, top: 4, bottom: 20 }
