key: sediment-portable
title: Weighing sediment monitor, portable
description: >-
  The monitor's volume is compared with weighed water, whose density follows from Tanaka's formula. Its
  concentration is compared with mixtures of weighed water and weighed dry sediment of measured density.
instrument_kind: portable sediment monitor
room:
  temperature: {min: 5, max: 35}
  humidity: {max: 95}
instructions:
  - Dry the sediment at 105 ± 2 °C for 4 to 6 h, sieve it at 2 to 5 mm, and keep it sealed.
  - For the volume, fill the bottle to its nominal volume with pure water three times. Weigh the water and take its temperature.
  - If the bottle has only a mark, leave the displayed volume empty. Its run of ten is then ten volumes found by weighing, and its resolution is how finely the mark can be set.
  - For the density, start each of three trials from 300 mL of water. Add sediment, stay under 500 mL, stir, and let it settle for 10 min.
  - For the concentration, a row is one series through all the points. Enter its water at the first point, and at each point only the sediment added there.
  - Stir each mixture and let it stand for 5 min before reading the monitor.
  - Wash the vessel between runs.
  - In each table of the monitor's errors, take a separate run of ten readings at one point or more. A point without a run takes the nearest one.
roles:
  balance: {label: Balance}
  cylinder: {label: Measuring cylinder}
  thermometer: {label: Thermometer}
items:
  - key: volume
    title: Volume
    calibrates: {quantity: volume, indication: V}
    points: {label: Point, unit: L, values: [100], percent_of_range: true}
    columns:
      V: {label: Displayed volume, unit: L, readings: 3, optional: true}
      m_water: {label: Mass of the water, unit: g, readings: 3}
      t: {label: Water temperature, unit: °C, readings: 3}
      run: {label: Run of ten, unit: L, readings: 10, optional: true}
    row_by_row: true
    model:
      - V_ref = m_water / water_density(t)
      - E = V - V_ref
    unit: L
    inputs:
      V:
        column: V
        nominal: true
        components:
          - {name: repeatability, from: readings, columns: run, borrow: true, averaged: 1, larger_of: monitor}
          - {name: scatter of the errors, from: rows, unless: run, averaged: 1, larger_of: monitor}
          - {name: resolution, from: instrument, larger_of: monitor}
      m_water:
        column: m_water
        components:
          - {name: balance, from: certificate, role: balance, quantity: mass, correct: true}
      t:
        column: t
        components:
          - {name: thermometer, from: certificate, role: thermometer, quantity: temperature, margin: 0.5, correct: true}
          - {name: change of the water's temperature, kind: rectangular, half_width: 0.5}
    bounds:
      m_water: {above: 0}
      t: {min: 0, max: 100}
    coverage: {k: 2}
    rounding: {digits: auto, mode: up}
    report:
      - {label: Reference, formula: V_ref, statistic: mean, unit: L, decimals: 3}
      - {label: Indication, formula: V, decimals: 3}
      - {label: Error, formula: E, statistic: each}
      - {label: Relative error, formula: E / V_ref, statistic: mean, unit: "%", decimals: 1}
      - {label: Repeatability, formula: E / V_ref, statistic: s_by_range, unit: "%", decimals: 2}
      - {label: Relative U, formula: expanded_U / V, unit: "%", digits: 2, round_up: true}
      - {label: Mean error, formula: E}
    note: >-
      Each error is the indication minus that repeat's own reference. Reference, indication and relative error
      are means of the repeats. The relative error and the repeatability (by the range method) are in % of the
      reference; the relative U is in % of the indication, from the unrounded U.
  - key: density
    title: Density of the sediment
    points: {label: Water at the start, unit: mL, values: [300]}
    columns:
      V_water: {label: Volume of the water, unit: mL, readings: 3}
      M_water: {label: Cylinder with water, unit: g, readings: 3}
      V_mix: {label: Volume of the mixture, unit: mL, readings: 3}
      M_mix: {label: Cylinder with mixture, unit: g, readings: 3}
    row_by_row: true
    model:
      - M_sediment = M_mix - M_water
      - V_sediment = V_mix - V_water
      - rho = M_sediment / V_sediment + d_trials
    unit: kg/m³
    inputs:
      # An error limit lets the two readings err differently, so their errors do not cancel.
      M_mix:
        column: M_mix
        components:
          - {name: balance, from: certificate, role: balance, quantity: mass, correct: true, uses: independent}
      M_water:
        column: M_water
        components:
          - {name: balance, from: certificate, role: balance, quantity: mass, correct: true, uses: independent}
      V_mix:
        column: V_mix
        components:
          - {name: cylinder, from: certificate, role: cylinder, quantity: volume, correct: true, uses: independent}
      V_water:
        column: V_water
        components:
          - {name: cylinder, from: certificate, role: cylinder, quantity: volume, correct: true, uses: independent}
      d_trials:
        label: Scatter of the trials
        value: 0
        unit: kg/m³
        components:
          - {name: repeatability, from: rows}
    bounds:
      V_water: {above: 0}
      M_sediment: {above: 0}
      V_sediment: {above: 0}
      rho: {above: 0, max: 22600}  # nothing is denser than osmium
    coverage: {k: 2}
    rounding: {digits: auto, mode: up}
    report:
      - {label: Trial, formula: rho, statistic: each, decimals: 0}
      - {label: u of the mass, formula: M_sediment, statistic: u, unit: g, digits: 2}
      - {label: u of the volume, formula: V_sediment, statistic: u, unit: mL, digits: 2}
      - {label: u of the density, formula: rho, statistic: u, digits: 2}
      - {label: Mean density, formula: rho}
    note: The density is that of the sediment used for the mixtures, and is no property of the monitor.
  - key: concentration
    title: Concentration
    calibrates: {quantity: concentration, indication: W}
    points: {label: Point, unit: kg/m³, values: [10, 30, 50, 70, 90], percent_of_range: true}
    columns:
      m_water: {label: Mass of the water, unit: g, readings: 3, once: true}
      t: {label: Water temperature, unit: °C, readings: 3, once: true}
      m_added: {label: Sediment added, unit: g, readings: 3}
      W: {label: Monitor reading, unit: kg/m³, readings: 3}
      run: {label: Run of ten, unit: kg/m³, readings: 10, optional: true}
    row_by_row: true
    model:
      - V_water = f_water * m_water / water_density(t)
      - W_ref = m / (V_water + m / rho)
      - E = W - W_ref
    unit: kg/m³
    inputs:
      W:
        column: W
        components:
          - {name: repeatability, from: readings, columns: run, borrow: true, averaged: 1, larger_of: monitor}
          - {name: scatter of the errors, from: rows, unless: run, averaged: 1, larger_of: monitor}
          - {name: resolution, from: instrument, larger_of: monitor}
      m:
        label: Sediment in the vessel
        column: m_added
        total: true
        components:
          - {name: balance, from: certificate, role: balance, quantity: mass, correct: true, uses: independent}
      rho: {label: Density of the sediment, item: density, unit: kg/m³}
      m_water:
        column: m_water
        components:
          - {name: balance, from: certificate, role: balance, quantity: mass, correct: true}
      t:
        column: t
        components:
          - {name: thermometer, from: certificate, role: thermometer, quantity: temperature, margin: 0.5, correct: true}
      # The method's source carries this 1 % without saying why. It is far above what the weighing gives.
      f_water:
        label: Allowance on the volume of water
        value: 1
        components:
          - {name: water volume allowance, kind: standard, u: 0.01}
    hint:
      column: m_added
      label: Add
      formula: nominal * V_water / (1 - nominal / rho) - m
      unit: g
      decimals: 2
    bounds:
      m_water: {above: 0}
      t: {min: 0, max: 100}
      m_added: {min: 0}
    coverage: {k: 2}
    rounding: {digits: auto, mode: up}
    report:
      - {label: Reference, formula: W_ref, statistic: mean, unit: kg/m³, decimals: 2}
      - {label: Indication, formula: W, decimals: 2}
      - {label: Error, formula: E, statistic: each}
      - {label: Relative error, formula: E / W_ref, statistic: mean, unit: "%", decimals: 1}
      - {label: Repeatability, formula: E / W_ref, statistic: s_by_range, unit: "%", decimals: 2}
      - {label: Relative U, formula: expanded_U / W, unit: "%", digits: 2, round_up: true}
      - {label: Mean error, formula: E}
    note: >-
      Each error is the indication minus that repeat's own reference. Reference, indication and relative error
      are means of the repeats. The relative error and the repeatability (by the range method) are in % of the
      reference; the relative U is in % of the indication, from the unrounded U.
translations:
  zh-hans:
    Weighing sediment monitor, portable: 称重式泥沙监测仪（便携式）
    The monitor's volume is compared with weighed water, whose density follows from Tanaka's formula. Its concentration is compared with mixtures of weighed water and weighed dry sediment of measured density.:
      监测仪的容积与称量的水比较，水的密度按 Tanaka 公式计算。含沙量与标准样品比较；样品由称量的水和已测密度、经称量的干泥沙配制。
    Dry the sediment at 105 ± 2 °C for 4 to 6 h, sieve it at 2 to 5 mm, and keep it sealed.:
      将泥沙在 105 ± 2 °C 下烘干 4～6 h，过 2～5 mm 筛后密封保存。
    For the volume, fill the bottle to its nominal volume with pure water three times. Weigh the water and take its temperature.:
      测容积时，向取样瓶注入纯水至标称容积，共 3 次。称量水的质量并测量水温。
    If the bottle has only a mark, leave the displayed volume empty. Its run of ten is then ten volumes found by weighing, and its resolution is how finely the mark can be set.:
      若取样瓶只有标线，显示容积留空。此时 10 次重复测量为称量得到的 10 个容积值，分辨力为液面对准标线所能达到的精细程度。
    For the density, start each of three trials from 300 mL of water. Add sediment, stay under 500 mL, stir, and let it settle for 10 min.:
      测密度时做 3 次试验，每次先加水 300 mL，再加入泥沙（总体积低于 500 mL），搅拌后静置 10 min。
    For the concentration, a row is one series through all the points. Enter its water at the first point, and at each point only the sediment added there.:
      测含沙量时，每一行是依次经过所有校准点的一个测量系列。水量在第一个校准点输入，各点只输入在该点新加的泥沙量。
    Stir each mixture and let it stand for 5 min before reading the monitor.:
      每份混合液搅拌后静置 5 min，再读取监测仪示值。
    Wash the vessel between runs.: 各轮测量之间清洗容器。
    In each table of the monitor's errors, take a separate run of ten readings at one point or more. A point without a run takes the nearest one.:
      监测仪的每张误差表中，至少在一个校准点另做 10 次重复测量。未做的校准点采用最近一点的数据。
    Balance: 天平
    Measuring cylinder: 量筒
    Thermometer: 温度计
    Volume: 容积
    Density of the sediment: 泥沙密度
    Concentration: 含沙量
    Point: 校准点
    Water at the start: 初始水量
    Displayed volume: 显示容积
    Mass of the water: 水的质量
    Water temperature: 水温
    Run of ten: 10 次重复测量
    Volume of the water: 水的体积
    Cylinder with water: 量筒加水质量
    Volume of the mixture: 混合液体积
    Cylinder with mixture: 量筒加混合液质量
    Sediment added: 新加泥沙量
    Monitor reading: 监测仪读数
    Scatter of the trials: 各次试验的分散性
    Sediment in the vessel: 容器内泥沙量
    Allowance on the volume of water: 水体积的裕量
    repeatability: 重复性
    scatter of the errors: 误差的分散性
    resolution: 分辨力
    balance: 天平
    thermometer: 温度计
    change of the water's temperature: 水温变化
    cylinder: 量筒
    water volume allowance: 水体积裕量
    Add: 应加入
    Reference: 标准值
    Indication: 示值
    Error: 示值误差
    Relative error: 相对误差
    Repeatability: 重复性
    Relative U: 相对 U
    Mean error: 平均误差
    Trial: 试验值
    u of the mass: 质量的 u
    u of the volume: 体积的 u
    u of the density: 密度的 u
    Mean density: 平均密度
    Each error is the indication minus that repeat's own reference. Reference, indication and relative error are means of the repeats. The relative error and the repeatability (by the range method) are in % of the reference; the relative U is in % of the indication, from the unrounded U.:
      各次误差为示值减去该次测量的标准值。标准值、示值和相对误差均为各次测量的平均值。相对误差和重复性（极差法）以标准值的百分数表示；相对 U 以示值的百分数表示，由未修约的 U 算得。
    The density is that of the sediment used for the mixtures, and is no property of the monitor.:
      此密度为配制混合液所用泥沙的密度，并非监测仪的特性。
    portable sediment monitor: 便携式泥沙监测仪
    volume: 容积
    concentration: 含沙量
    mass: 质量
    temperature: 温度
  ru:
    Weighing sediment monitor, portable: Весовой измеритель наносов, переносной
    The monitor's volume is compared with weighed water, whose density follows from Tanaka's formula. Its concentration is compared with mixtures of weighed water and weighed dry sediment of measured density.:
      Показания объёма проверяют по массе воды, плотность которой вычисляют по формуле Танаки. Показания концентрации проверяют по смесям взвешенной воды с навесками сухих наносов измеренной плотности.
    Dry the sediment at 105 ± 2 °C for 4 to 6 h, sieve it at 2 to 5 mm, and keep it sealed.:
      Высушите наносы при 105 ± 2 °C в течение 4–6 ч, просейте через сито 2–5 мм и храните в герметичной таре.
    For the volume, fill the bottle to its nominal volume with pure water three times. Weigh the water and take its temperature.:
      Для определения объёма трижды заполните бутыль чистой водой до номинального объёма. Взвесьте воду и измерьте её температуру.
    If the bottle has only a mark, leave the displayed volume empty. Its run of ten is then ten volumes found by weighing, and its resolution is how finely the mark can be set.:
      Если на бутыли есть только отметка, не заполняйте показание объёма. Тогда серия из десяти — это десять объёмов, найденных взвешиванием, а разрешение — точность установки уровня по отметке.
    For the density, start each of three trials from 300 mL of water. Add sediment, stay under 500 mL, stir, and let it settle for 10 min.:
      Плотность определяют в трёх опытах, начиная каждый с 300 мл воды. Добавьте наносы так, чтобы объём остался меньше 500 мл, перемешайте и дайте отстояться 10 мин.
    For the concentration, a row is one series through all the points. Enter its water at the first point, and at each point only the sediment added there.:
      Для концентрации строка — это одна серия по всем точкам. Воду вводите в первой точке, а в каждой точке — только добавленные в ней наносы.
    Stir each mixture and let it stand for 5 min before reading the monitor.:
      Перед снятием показания перемешайте смесь и дайте ей постоять 5 мин.
    Wash the vessel between runs.: Промывайте ёмкость между сериями.
    In each table of the monitor's errors, take a separate run of ten readings at one point or more. A point without a run takes the nearest one.:
      В каждой таблице погрешностей измерителя хотя бы в одной точке снимите отдельную серию из десяти отсчётов. Для точки без серии берётся ближайшая серия.
    Balance: Лабораторные весы
    Measuring cylinder: Мерный цилиндр
    Thermometer: Термометр
    Volume: Объём
    Density of the sediment: Плотность наносов
    Concentration: Концентрация
    Point: Точка
    Water at the start: Начальный объём воды
    Displayed volume: Показание объёма
    Mass of the water: Масса воды
    Water temperature: Температура воды
    Run of ten: Серия из десяти
    Volume of the water: Объём воды
    Cylinder with water: Цилиндр с водой
    Volume of the mixture: Объём смеси
    Cylinder with mixture: Цилиндр со смесью
    Sediment added: Добавлено наносов
    Monitor reading: Показание измерителя
    Scatter of the trials: Разброс опытов
    Sediment in the vessel: Наносы в ёмкости
    Allowance on the volume of water: Допуск на объём воды
    repeatability: повторяемость
    scatter of the errors: разброс погрешностей
    resolution: разрешение
    balance: лабораторные весы
    thermometer: термометр
    change of the water's temperature: изменение температуры воды
    cylinder: цилиндр
    water volume allowance: допуск на объём воды
    Add: Добавить
    Reference: Опорное значение
    Indication: Показание
    Error: Погр.
    Relative error: Отн. погр.
    Repeatability: Повторяемость
    Relative U: Отн. U
    Mean error: Средняя погрешность
    Trial: Опыт
    u of the mass: u массы
    u of the volume: u объёма
    u of the density: u плотности
    Mean density: Средняя плотность
    Each error is the indication minus that repeat's own reference. Reference, indication and relative error are means of the repeats. The relative error and the repeatability (by the range method) are in % of the reference; the relative U is in % of the indication, from the unrounded U.:
      Каждая погрешность — разность показания и опорного значения в том же повторе. Опорное значение, показание и относительная погрешность — средние по повторам. Относительная погрешность и повторяемость (по размаху) даны в % от опорного значения; относительная U — в % от показания, по неокруглённой U.
    The density is that of the sediment used for the mixtures, and is no property of the monitor.:
      Плотность относится к наносам, из которых приготовлены смеси, и не является характеристикой измерителя.
    portable sediment monitor: переносной измеритель наносов
    volume: объём
    concentration: концентрация
    mass: масса
    temperature: температура
