key: conductivity-meter
title: Seawater conductivity meter
description: >-
  The meter is read in a stirred bath of seawater. The reference conductivity is computed by PSS-78
  from the bath's practical salinity and its ITS-90 temperature.
instrument_kind: conductivity meter
room:
  temperature: {min: 15, max: 25}
  humidity: {max: 80}
instructions:
  - Immerse the cell fully and clear it of bubbles.
  - At each point let the bath settle, then read the thermometer and take a sample for the salinometer.
  - Read the meter six times.
roles:
  salinometer: {label: Salinometer}
  thermometer: {label: Thermometer}
  bath: {label: Bath}
items:
  - key: conductivity
    title: Conductivity
    calibrates: {quantity: conductivity, indication: C}
    points: {label: Bath setting, unit: °C, values: [10, 15, 20, 25, 30]}
    columns:
      C: {label: Meter reading, unit: mS/cm, readings: 6}
      S: {label: Bath salinity}
      t: {label: Bath temperature, unit: °C}
    model:
      - C_ref = conductivity(S, t, p)
      - E = C - C_ref
    unit: mS/cm
    inputs:
      C:
        column: C
        components:
          - {name: repeatability, kind: type_a}
          - {name: resolution, from: instrument}
      S:
        column: S
        components:
          - {name: salinometer, from: certificate, role: salinometer, quantity: salinity, margin: 0.5, correct: true}
      t:
        column: t
        components:
          - {name: thermometer, from: certificate, role: thermometer, quantity: temperature, margin: 0.5, correct: true}
          - {name: bath uniformity, from: certificate, role: bath, quantity: uniformity, margin: 0.5}
          - {name: bath stability, from: certificate, role: bath, quantity: stability, margin: 0.5}
      p: {label: Sea pressure, value: 0, unit: dbar}
    bounds:
      S: {min: 0}
      t: {above: -273.15}
    coverage: {k: 2}
    report:
      - {label: Salinity, formula: S, decimals: 3}
      - {label: Temperature, formula: t, decimals: 3}
      - {label: Reference, formula: C_ref, decimals: 4}
      - {label: u of the reference, formula: C_ref, statistic: u, digits: 3}
      - {label: Indication, formula: C, decimals: 4}
      - {label: Error, formula: E}
    note: The error is the indication minus the reference.
translations:
  zh-hans:
    Seawater conductivity meter: 海水电导率仪
    The meter is read in a stirred bath of seawater. The reference conductivity is computed by PSS-78 from the bath's practical salinity and its ITS-90 temperature.:
      在带搅拌的海水恒温槽中读取仪器示值。标准电导率值由槽内海水的实用盐度和 ITS-90 温度按 PSS-78 计算。
    Immerse the cell fully and clear it of bubbles.: 将电导池完全浸没并排除气泡。
    At each point let the bath settle, then read the thermometer and take a sample for the salinometer.:
      在各校准点待恒温槽稳定后，读取温度计示值，并取样供盐度计测量。
    Read the meter six times.: 读取仪器示值 6 次。
    Salinometer: 盐度计
    Thermometer: 温度计
    Bath: 恒温槽
    Conductivity: 电导率
    Bath setting: 恒温槽设定值
    Meter reading: 仪器读数
    Bath salinity: 槽内盐度
    Bath temperature: 槽内温度
    Sea pressure: 海水压力
    repeatability: 重复性
    resolution: 分辨力
    salinometer: 盐度计
    thermometer: 温度计
    bath uniformity: 恒温槽均匀性
    bath stability: 恒温槽波动性
    Salinity: 盐度
    Temperature: 温度
    Reference: 标准值
    u of the reference: 标准值的 u
    Indication: 示值
    Error: 示值误差
    The error is the indication minus the reference.: 示值误差为示值减去标准值。
    conductivity meter: 电导率仪
    conductivity: 电导率
    salinity: 盐度
    temperature: 温度
    uniformity: 均匀性
    stability: 波动性
  ru:
    Seawater conductivity meter: Кондуктометр для морской воды
    The meter is read in a stirred bath of seawater. The reference conductivity is computed by PSS-78 from the bath's practical salinity and its ITS-90 temperature.:
      Показания кондуктометра снимают в термостате с перемешиваемой морской водой. Опорное значение удельной электропроводимости (УЭП) вычисляют по ПШС-78 из практической солёности воды и её температуры по МТШ-90.
    Immerse the cell fully and clear it of bubbles.: Полностью погрузите ячейку и удалите из неё пузырьки воздуха.
    At each point let the bath settle, then read the thermometer and take a sample for the salinometer.:
      В каждой точке дождитесь стабилизации термостата, снимите показание термометра и отберите пробу для солемера.
    Read the meter six times.: Снимите шесть отсчётов по кондуктометру.
    Salinometer: Солемер
    Thermometer: Термометр
    Bath: Термостат
    Conductivity: Удельная электропроводимость
    Bath setting: Уставка термостата
    Meter reading: Показание кондуктометра
    Bath salinity: Солёность в термостате
    Bath temperature: Температура в термостате
    Sea pressure: Гидростатическое давление
    repeatability: повторяемость
    resolution: разрешение
    salinometer: солемер
    thermometer: термометр
    bath uniformity: неоднородность в термостате
    bath stability: нестабильность термостата
    Salinity: Солёность
    Temperature: Температура
    Reference: Опорное значение
    u of the reference: u опорного значения
    Indication: Показание
    Error: Погрешность
    The error is the indication minus the reference.: Погрешность — разность показания и опорного значения.
    conductivity meter: кондуктометр
    conductivity: удельная электропроводимость
    salinity: солёность
    temperature: температура
    uniformity: неоднородность
    stability: нестабильность
