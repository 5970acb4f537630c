# A pier on piles, shaken across the bridge by a measured force at the deck.
#   bridgemon pier RECORDING --config pier-forced.yaml
site: pier-forced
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
  channels: { force: force }
  # From the drawings, kg: no test tells the foundation from the soil that moves with it.
  known: { foundation_mass: 150000 }
  # First guesses, in SI units. They may be off by a factor of three.
  # The quantities that are not listed are estimated too, from built-in guesses.
  parameters:
    deck_mass: { start: 230000 }
    cap_mass: { start: 115000 }
    pier_mass: { start: 60000 }
    bearing_stiffness: { start: 0.7e8 }
    pier_lateral_stiffness: { start: 3.4e8 }
    foundation_sway_stiffness: { start: 0.7e9 }
    foundation_rocking_stiffness: { start: 1.6e11 }
    foundation_sway_damping: { start: 4e7 }
    foundation_rocking_damping: { start: 8.5e8 }
