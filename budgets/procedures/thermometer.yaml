key: thermometer
title: Thermometer by comparison
description: >-
  The thermometer and a reference thermometer stand side by side in a stirred bath, and are read in turn.
  Temperatures are on ITS-90.
instrument_kind: thermometer
room:
  temperature: {min: 18, max: 28}
  humidity: {max: 80}
instructions:
  - Immerse both thermometers to the same depth, close together.
  - At each point wait until the reference is steady, then read the two in turn, four times each.
roles:
  reference: {label: Reference thermometer}
  bath: {label: Bath}
items:
  - key: temperature
    title: Temperature
    calibrates: {quantity: temperature, indication: t_ind}
    points: {label: Bath setting, unit: °C, values: [0, 10, 20, 30, 35]}
    columns:
      t_ind: {label: Thermometer reading, unit: °C, readings: 4}
      t_ref: {label: Reference reading, unit: °C, readings: 4}
    model: E = t_ind - t_ref
    unit: °C
    inputs:
      t_ind:
        column: t_ind
        components:
          - {name: repeatability, kind: type_a}
          - {name: resolution, from: instrument}
      t_ref:
        column: t_ref
        components:
          - {name: repeatability, kind: type_a}
          - {name: reference, from: certificate, role: reference, quantity: temperature, margin: 0.5, correct: true}
          - {name: bath uniformity, from: certificate, role: bath, quantity: uniformity, margin: 0.5}
          - {name: bath stability, from: certificate, role: bath, quantity: stability, margin: 0.5}
    bounds:
      t_ref: {above: -273.15}
    coverage: {probability: 0.9545}
    report:
      - {label: Reference, formula: t_ref}
      - {label: Indication, formula: t_ind}
      - {label: Error, formula: E}
    note: The error is the indication minus the reference.
translations:
  zh-hans:
    Thermometer by comparison: 温度计（比较法）
    The thermometer and a reference thermometer stand side by side in a stirred bath, and are read in turn. Temperatures are on ITS-90.:
      将被校温度计与标准温度计并排置于带搅拌的恒温槽中，交替读数。温度采用 ITS-90。
    Immerse both thermometers to the same depth, close together.:
      将两支温度计相互靠近，浸入相同深度。
    At each point wait until the reference is steady, then read the two in turn, four times each.:
      在各校准点待标准器示值稳定后，交替读取两者示值，各 4 次。
    Reference thermometer: 标准温度计
    Bath: 恒温槽
    Temperature: 温度
    Bath setting: 恒温槽设定值
    Thermometer reading: 温度计读数
    Reference reading: 标准器读数
    repeatability: 重复性
    resolution: 分辨力
    reference: 标准器
    bath uniformity: 恒温槽均匀性
    bath stability: 恒温槽波动性
    Reference: 标准值
    Indication: 示值
    Error: 示值误差
    The error is the indication minus the reference.: 示值误差为示值减去标准值。
    thermometer: 温度计
    temperature: 温度
    uniformity: 均匀性
    stability: 波动性
  ru:
    Thermometer by comparison: Термометр, метод сличения
    The thermometer and a reference thermometer stand side by side in a stirred bath, and are read in turn. Temperatures are on ITS-90.:
      Калибруемый и эталонный термометры помещают рядом в термостат с перемешиванием и снимают показания поочерёдно. Температура дана по МТШ-90.
    Immerse both thermometers to the same depth, close together.:
      Погрузите оба термометра рядом друг с другом на одну глубину.
    At each point wait until the reference is steady, then read the two in turn, four times each.:
      В каждой точке дождитесь стабильных показаний эталона и поочерёдно снимите по четыре отсчёта обоих термометров.
    Reference thermometer: Эталонный термометр
    Bath: Термостат
    Temperature: Температура
    Bath setting: Уставка термостата
    Thermometer reading: Показание термометра
    Reference reading: Показание эталона
    repeatability: повторяемость
    resolution: разрешение
    reference: эталон
    bath uniformity: неоднородность в термостате
    bath stability: нестабильность термостата
    Reference: Опорное значение
    Indication: Показание
    Error: Погрешность
    The error is the indication minus the reference.: Погрешность — разность показания и опорного значения.
    thermometer: термометр
    temperature: температура
    uniformity: неоднородность
    stability: нестабильность
