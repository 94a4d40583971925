key: weighing-instrument
title: Weighing instrument
description: >-
  The errors of indication are found with certified weights, whose conventional mass is the reference. Repeatability
  comes from repeated loadings, and the effect of eccentricity from one load placed in five positions. Air buoyancy
  is not corrected; its limit holds for steel weights, in air within 10 % of 1.2 kg/m³.
instrument_kind: weighing instrument
on_site: true
room:
  temperature: {min: 15, max: 30}
  humidity: {max: 80}
instructions:
  - Level the instrument, let it and the weights reach the room's temperature, and zero it before each loading.
  - Use only loads that have a line of their own on the weights' certificate, since a mass cannot be interpolated.
  - Place one load of about a third of the capacity or more in the centre, then in the middle of each quarter.
  - At one load or more, weigh ten times. A load with no run of its own takes the nearest one.
roles:
  weights: {label: Weights}
items:
  - key: mass
    title: Errors of indication
    calibrates: {quantity: mass, indication: I}
    points: {label: Nominal load, unit: g, values: [10, 20, 50, 100, 200]}
    columns:
      I: {label: Indication, unit: g}
      I_run: {label: Repeatability run, unit: g, readings: 10, optional: true}
      I_c: {label: "Eccentricity, centre", unit: g, once: true}
      I_1: {label: Front left, unit: g, once: true}
      I_2: {label: Back left, unit: g, once: true}
      I_3: {label: Back right, unit: g, once: true}
      I_4: {label: Front right, unit: g, once: true}
    model:
      # The larger of a and b is (a + b + |a − b|) / 2.
      - e_left = (abs(I_1 - I_c) + abs(I_2 - I_c) + abs(abs(I_1 - I_c) - abs(I_2 - I_c))) / 2
      - e_right = (abs(I_3 - I_c) + abs(I_4 - I_c) + abs(abs(I_3 - I_c) - abs(I_4 - I_c))) / 2
      - e_max = (e_left + e_right + abs(e_left - e_right)) / 2
      # A test load is at most half as far off centre, and the effect grows with the load.
      - E = I - I_0 + δ_ecc * m_ref * e_max / (2 * I_c) - m_ref
    unit: g
    inputs:
      I:
        column: I
        components:
          - {name: repeatability, from: readings, columns: I_run, averaged: 1, borrow: true}
          - {name: resolution at load, from: instrument}
      I_0:
        label: Indication without load
        value: 0
        unit: g
        components:
          - {name: resolution at zero, from: instrument}
      δ_ecc:
        label: Place of the load on the pan
        value: 0
        components:
          - {name: eccentricity, kind: rectangular, half_width: 1}
      m_ref:
        label: Conventional mass of the weights
        nominal: true
        components:
          - {name: weights, from: certificate, role: weights, quantity: mass, correct: true, interpolate: false}
          # 10 % of 1.2 kg/m³, over 8000 kg/m³.
          - {name: air buoyancy, kind: rectangular, half_width: 15, unit: ppm, relative: true}
      I_c: {column: I_c}
      I_1: {column: I_1}
      I_2: {column: I_2}
      I_3: {column: I_3}
      I_4: {column: I_4}
    bounds:
      m_ref: {min: 0}
      I_c: {above: 0}
    coverage: {probability: 0.9545}
    report:
      - {label: Reference, formula: m_ref}
      - {label: Indication, formula: I}
      - {label: Error, formula: E}
    summary:
      - {label: Load of the eccentricity test, formula: I_c, statistic: max}
      - {label: Largest difference off centre, formula: e_max, statistic: max}
    note: The error is the indication minus the reference. U belongs to the error, not to a later weighing.
translations:
  zh-hans:
    Weighing instrument: 衡器
    The errors of indication are found with certified weights, whose conventional mass is the reference. Repeatability comes from repeated loadings, and the effect of eccentricity from one load placed in five positions. Air buoyancy is not corrected; its limit holds for steel weights, in air within 10 % of 1.2 kg/m³.:
      用有证书的砝码测定示值误差，以其约定质量为标准值。重复性由重复加载得出，偏载影响由同一载荷置于 5 个位置得出。不作空气浮力修正；其影响限值适用于钢砝码，且空气密度偏离 1.2 kg/m³ 不超过 10 %。
    Level the instrument, let it and the weights reach the room's temperature, and zero it before each loading.:
      调平衡器，使其和砝码达到室温，每次加载前置零。
    Use only loads that have a line of their own on the weights' certificate, since a mass cannot be interpolated.:
      质量不能内插，因此只使用砝码证书上单独列出的载荷。
    Place one load of about a third of the capacity or more in the centre, then in the middle of each quarter.:
      将不小于最大秤量约三分之一的载荷先置于中心，再依次置于各四分之一区域的中央。
    At one load or more, weigh ten times. A load with no run of its own takes the nearest one.:
      至少在一个载荷点称量 10 次。未做重复测量的载荷点采用最近一点的数据。
    Weights: 砝码
    Errors of indication: 示值误差
    Nominal load: 标称载荷
    Indication: 示值
    Repeatability run: 重复性测量
    Eccentricity, centre: 偏载：中心
    Front left: 左前
    Back left: 左后
    Back right: 右后
    Front right: 右前
    Indication without load: 空载示值
    Place of the load on the pan: 载荷在秤盘上的位置
    Conventional mass of the weights: 砝码的约定质量
    repeatability: 重复性
    resolution at load: 加载时的分辨力
    resolution at zero: 零点分辨力
    eccentricity: 偏载
    weights: 砝码
    air buoyancy: 空气浮力
    Reference: 标准值
    Error: 示值误差
    Load of the eccentricity test: 偏载试验载荷
    Largest difference off centre: 最大偏载差值
    The error is the indication minus the reference. U belongs to the error, not to a later weighing.:
      示值误差为示值减去标准值。U 是示值误差的扩展不确定度，不适用于此后的称量结果。
    weighing instrument: 衡器
    mass: 质量
  ru:
    Weighing instrument: Весы
    The errors of indication are found with certified weights, whose conventional mass is the reference. Repeatability comes from repeated loadings, and the effect of eccentricity from one load placed in five positions. Air buoyancy is not corrected; its limit holds for steel weights, in air within 10 % of 1.2 kg/m³.:
      Погрешности показаний определяют с помощью калиброванных гирь, принимая их условную массу за опорное значение. Повторяемость оценивают многократным нагружением, влияние нецентрального положения груза — размещая один груз в пяти положениях. Поправку на выталкивающую силу воздуха не вводят; её предел справедлив для стальных гирь при плотности воздуха в пределах 10 % от 1,2 кг/м³.
    Level the instrument, let it and the weights reach the room's temperature, and zero it before each loading.:
      Установите весы по уровню, выдержите их и гири до температуры помещения; перед каждым нагружением устанавливайте нуль.
    Use only loads that have a line of their own on the weights' certificate, since a mass cannot be interpolated.:
      "Применяйте только нагрузки, для которых в сертификате гирь есть отдельная строка: массу нельзя интерполировать."
    Place one load of about a third of the capacity or more in the centre, then in the middle of each quarter.:
      Поместите груз массой примерно от трети максимальной нагрузки в центр платформы, затем в середину каждой её четверти.
    At one load or more, weigh ten times. A load with no run of its own takes the nearest one.:
      Хотя бы при одной нагрузке выполните десять взвешиваний. Для нагрузки без своей серии берётся ближайшая серия.
    Weights: Гири
    Errors of indication: Погрешности показаний
    Nominal load: Номинальная нагрузка
    Indication: Показание
    Repeatability run: Серия на повторяемость
    Eccentricity, centre: "Положение груза: центр"
    Front left: Спереди слева
    Back left: Сзади слева
    Back right: Сзади справа
    Front right: Спереди справа
    Indication without load: Показание без нагрузки
    Place of the load on the pan: Положение груза на платформе
    Conventional mass of the weights: Условная масса гирь
    repeatability: повторяемость
    resolution at load: разрешение под нагрузкой
    resolution at zero: разрешение в нуле
    eccentricity: нецентральное нагружение
    weights: гири
    air buoyancy: выталкивающая сила воздуха
    Reference: Опорное значение
    Error: Погрешность
    Load of the eccentricity test: Нагрузка при нецентральном нагружении
    Largest difference off centre: Наибольшее отличие от показания в центре
    The error is the indication minus the reference. U belongs to the error, not to a later weighing.:
      Погрешность — разность показания и опорного значения. U относится к погрешности, а не к последующим взвешиваниям.
    weighing instrument: весы
    mass: масса
