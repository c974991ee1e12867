`ifndef SYNTHESIS
  integer file, given_width, given_precision;

`ifdef LIDC_CONSOLE_FILE
  initial file = $fopen(`LIDC_CONSOLE_FILE, "wb");
`else
  initial file = 32'h8000_0001; // Standard output.
`endif

  task put(input [7:0] character, input integer times);
    integer done;
    for (done = 0; done < times; done = done + 1) $fwrite(file, "%c", character);
  endtask

  // Prints the word. A number is digits[high:low], with a point after digits[unit]; the digits
  // outside [count-1:0] are zeros.
  task convert(input [7:0] letter, input [4:0] flags, input integer width, precision, size);
    reg left, plus, space, alternate, zeros;
    reg upper, negative, has_sign, has_base, has_point, has_exponent, round_up;
    reg [7:0] kind, digit;
    reg [7:0] digits [0:1023];
    reg [23:0] name;
    reg [63:0] value, base, factor;
    integer places, power, scale, count, high, unit, low, at, missing;
    begin
      {left, plus, space, alternate, zeros} = flags;
      left = left || width < 0;
      upper = !letter[5];
      kind = letter | 8'h20;
      {negative, has_sign, has_base, has_point, has_exponent} = 5'b0;
      name = 0;
      base = kind == "o" ? 8 : kind == "x" ? 16 : 10;
      value = word;
      power = 0;
      if (kind == "e" || kind == "f" || kind == "g") begin
        negative = word[63];
        has_sign = negative || plus || space;
        if (&word[62:52]) name = (|word[51:0] ? "nan" : "inf") ^ {3{2'b0, upper, 5'b0}};
        value = {11'b0, |word[62:52], word[51:0]};
        if (value != 0 && name == 0) power = {21'b0, word[62:52]} - (value[52] ? 1075 : 1074);
      end else if (kind != "c") begin
        value = word << (64 - size);
        if (kind == "d" || kind == "i") begin
          negative = value[63];
          has_sign = negative || plus || space;
        end
        value = (negative ? -value : value) >> (64 - size);
        has_base = alternate && kind == "x" && value != 0;
      end

      for (count = 0; value != 0; count = count + 1) begin
        factor = value % base;
        digits[count] = factor[7:0];
        value = value / base;
      end
      // A float is exactly its digits over 10 ** scale, since 2 ** -n is 5 ** n over 10 ** n.
      scale = power < 0 ? -power : 0;
      while (power != 0) begin
        for (factor = 1; power != 0 && factor < 64'd1 << 56; power = power + (power < 0 ? 1 : -1))
          factor = factor * (power < 0 ? 5 : 2);
        for (at = 0; at < count || value != 0; at = at + 1) begin
          if (at < count) value = value + factor * {56'b0, digits[at]};
          base = value % 10;
          digits[at] = base[7:0];
          value = value / 10;
        end
        count = at;
      end

      unit = 0;
      low = 0;
      if (kind == "c" || name != 0) begin
        high = -1;
        zeros = 0;
      end else if (kind == "e" || kind == "f" || kind == "g") begin
        if (count == 0) begin
          digits[0] = 0;
          count = 1;
        end
        places = precision < 0 ? 6 : precision;
        if (kind == "g" && places > 0) places = places - 1;
        low = (kind == "f" ? scale : count - 1) - places;
        if (low > 0 && low <= count) begin
          // To the nearest; a tie goes to the even digit.
          round_up = low < count ? digits[low][0] : 1'b0;
          for (at = 0; at < low - 1; at = at + 1) if (digits[at] != 0) round_up = 1;
          if (digits[low - 1] > 5 || (digits[low - 1] == 5 && round_up)) begin
            digits[count] = 0;
            for (at = low; digits[at] == 9; at = at + 1) digits[at] = 0;
            digits[at] = digits[at] + 1;
            if (at == count) count = count + 1;
          end
        end
        if (kind != "f") low = count - 1 - places;
        power = count - 1 - scale;
        has_exponent = kind == "e" || (kind == "g" && (power < -4 || power > places));
        unit = has_exponent ? count - 1 : scale;
        high = count - 1 > unit ? count - 1 : unit;
        if (kind == "g" && !alternate)
          while (low < unit && (low < 0 ? 1'b1 : digits[low] == 0)) low = low + 1;
        has_point = alternate || low < unit;
      end else begin
        places = precision < 0 ? 1 : precision;
        high = alternate && kind == "o" ? count : count - 1;
        if (high < places - 1) high = places - 1;
        zeros = zeros && precision < 0;
      end

      missing = (width < 0 ? -width : width) - (kind == "c" ? 1 : name != 0 ? 3 : high + 1 - low);
      missing = missing - (has_sign ? 1 : 0) - (has_base ? 2 : 0) - (has_point ? 1 : 0);
      if (has_exponent) missing = missing - (power > 99 || power < -99 ? 5 : 4);
      if (!left && !zeros) put(" ", missing);
      if (has_sign) put(negative ? "-" : plus ? "+" : " ", 1);
      if (has_base) $fwrite(file, "0%c", letter);
      if (!left && zeros) put("0", missing);
      if (kind == "c") put(word[7:0], 1);
      if (name != 0) $fwrite(file, "%s", name);
      for (at = high; at >= low; at = at - 1) begin
        digit = at >= 0 && at < count ? digits[at] : 0;
        $fwrite(file, "%c", digit + (digit < 10 ? "0" : upper ? "A" - 8'd10 : "a" - 8'd10));
        if (at == unit && has_point) $fwrite(file, ".");
      end
      if (has_exponent) begin
        $fwrite(file, "%c%c", upper ? "E" : "e", power < 0 ? "-" : "+");
        if (power < 0) power = -power;
        $fwrite(file, "%0d%0d", power / 10, power % 10);
      end
      if (left) put(" ", missing);
    end
  endtask

  // The flags are those of C: minus, plus, space, hash and zero.
  task print;
    reg [7:0] letter;
    reg [4:0] flags;
    integer width, precision, size;
    begin
      letter = 0;
      flags = 0;
      width = 0;
      precision = -1;
      size = 32;
      case (index)
@{before}
        default: ;
      endcase
      case (letter)
        8'd0: ;
        "W": given_width <= word[31:0];
        "P": given_precision <= word[31:0];
        "B": put(" ", word[31:0]);
        default: convert(letter, flags, width, precision, size);
      endcase
      case (index)
@{after}
        default: ;
      endcase
    end
  endtask

  always @(posedge clk) if (enable) print;

  wire unused = &{given_width, given_precision};
`else
  wire unused = &{clk, enable, index, word};
`endif
