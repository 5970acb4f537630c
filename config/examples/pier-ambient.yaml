# A pier on piles under ambient ground motion, which is measured too.
#   bridgemon pier RECORDING --config pier-ambient.yaml
# `run` and `replay` identify the pier in every window.
site: pier-ambient
sources:
  - { type: folder, path: ./inbox }

model:
  type: pier
  geometry:                        # m
    deck_offset: 1.2               # from the top of the cap to the deck's centre of mass
    cap_height: 1.8
    pier_height: 10
    foundation_height: 2
    cap_sensor_spacing: 6          # between Vlc and Vrc
    foundation_sensor_spacing: 8   # between Vlf and Vrf
  # The seven sensors keep their default names: Uf, Vlf, Vrf, Uc, Vlc, Vrc and Ud.
  channels: { ground: ground }
  # From the drawings, kg. Ground motion gives only ratios, so the deck's mass sets the scale.
  known: { foundation_mass: 150000, deck_mass: 300000 }
  # First guesses, in SI units. They may be off by a factor of three.
  # The quantities that are not listed are estimated too, from built-in guesses.
  parameters:
    cap_mass: { start: 115000 }
    pier_mass: { start: 60000 }
    bearing_stiffness: { start: 0.7e8 }
    pier_lateral_stiffness: { start: 3.4e8 }
    foundation_sway_stiffness: { start: 0.7e9 }
    foundation_rocking_stiffness: { start: 1.6e11 }
    foundation_sway_damping: { start: 4e7 }
    foundation_rocking_damping: { start: 8.5e8 }
